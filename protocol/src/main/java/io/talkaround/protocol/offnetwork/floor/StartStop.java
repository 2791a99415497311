package io.talkaround.protocol.offnetwork.floor;

import io.talkaround.protocol.media.floormessage.FloorMessage;

/** TS 24.380 7.2.3.2, 'Start-stop', in a call whose floor has been unused for T230. */
class StartStop implements FloorState {
    @Override
    public FloorStateName name() {
        return FloorStateName.START_STOP;
    }

    /** 7.2.3.2.5, 7.2.3.3.2. */
    @Override
    public void onPttPressed(FloorParticipant floor) {
        floor.request();
    }

    /** TS 36.579-2 7.1.1 steps 49 and 56: an idle floor goes to the upgrading user as it does to an originator. */
    @Override
    public void onUpgrade(FloorParticipant floor) {
        floor.grantSelf();
    }

    /** 7.2.3.2.6, 7.2.3.3.6. */
    @Override
    public void onFloorTaken(FloorParticipant floor, FloorMessage taken) {
        floor.call.onTaken(taken.grantee());
        floor.arbitrators.setCurrent(taken.grantee());
        listen(floor);
    }

    /** 7.2.3.2.7, 7.2.3.3.4. */
    @Override
    public void onFloorGrantedToOther(FloorParticipant floor, FloorMessage granted) {
        floor.call.onTaken(granted.grantee());
        floor.arbitrators.setCandidate(granted.grantee());
        listen(floor);
    }

    /** 7.2.3.2.8, 7.2.3.3.3. */
    @Override
    public boolean onSpeech(FloorParticipant floor, long ssrc) {
        floor.arbitrators.setCurrent(ssrc);
        listen(floor);
        return true;
    }

    private static void listen(FloorParticipant floor) {
        floor.t230.stop();
        floor.enterHasNoPermission();
    }
}
