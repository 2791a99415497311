package io.talkaround.protocol.offnetwork.floor;

import io.talkaround.protocol.media.floormessage.FloorMessage;

/** TS 24.380 7.2.3.4, 'O: has no permission'. */
final class HasNoPermission implements FloorState {
    @Override
    public FloorStateName name() {
        return FloorStateName.HAS_NO_PERMISSION;
    }

    /** 7.2.3.4.2. */
    @Override
    public void onPttPressed(FloorParticipant floor) {
        floor.request();
    }

    /** 7.2.3.4.3. */
    @Override
    public void onFloorRelease(FloorParticipant floor, FloorMessage release) {
        if (floor.heeds(floor.arbitrators.isCurrentOrCandidate(release.sender()))) floor.enterSilence();
    }

    /** 7.2.3.4.4. */
    @Override
    public void onT203Expired(FloorParticipant floor) {
        floor.enterSilence();
    }

    /** 7.2.3.4.5. A private or broadcast call starts here with no arbitrator stored, and takes the first grant. */
    @Override
    public void onFloorGrantedToOther(FloorParticipant floor, FloorMessage granted) {
        if (floor.heeds(floor.arbitrators.hasNoCurrent() || floor.arbitrators.isCurrent(granted.sender())))
            floor.followGrant(granted);
    }

    /** 7.2.3.4.6. */
    @Override
    public boolean onSpeech(FloorParticipant floor, long ssrc) {
        if (!floor.arbitrators.mayBe(ssrc)) return false;
        floor.arbitrators.setCurrent(ssrc);
        floor.arbitrators.clearCandidate();
        floor.t203.start();
        return true;
    }
}
