package io.talkaround.protocol.onnetwork.floor;

import io.talkaround.protocol.media.floormessage.FloorCause;
import io.talkaround.protocol.media.floormessage.ServerMessage;

/** 6.2.4.5. */
final class HasPermission implements FloorState {
    @Override
    public String title() {
        return "U: has permission";
    }

    /** 6.2.4.5.3. */
    @Override
    public void onPttReleased(FloorParticipant floor) {
        floor.release();
    }

    /** 6.2.4.5.5. */
    @Override
    public void onGranted(FloorParticipant floor, ServerMessage granted) {
        boolean answersDoubt = floor.doubt.hasAsked();
        floor.doubt.end();
        floor.store(granted);
        if (!answersDoubt) floor.limitTurn();
    }

    /** 6.2.4.5.8. */
    @Override
    public void onTaken(FloorParticipant floor, ServerMessage taken) {
        if (!floor.heeds(taken.isDualFloor() || taken.isMultiTalker())) {
            if (floor.controlled && !floor.shared && floor.isShutOutBy(taken)) floor.doubt.raise(taken.talker());
            return;
        }
        floor.shared = true;
        floor.talkers.onTaken(taken);
    }

    /** 6.2.4.5.7: the other talker of a dual floor has stopped. */
    @Override
    public void onIdle(FloorParticipant floor, ServerMessage idle) {
        if (!floor.heeds(floor.overriding || idle.isDualFloor())) {
            if (floor.controlled) floor.doubt.raise();
            return;
        }
        floor.overriding = false;
        floor.shared = false;
        floor.talkers.releaseAll();
    }

    @Override
    public void onDeny(FloorParticipant floor, ServerMessage deny) {
        onRefused(floor);
    }

    @Override
    public void onQueuePosition(FloorParticipant floor, ServerMessage info) {
        onRefused(floor);
    }

    private static void onRefused(FloorParticipant floor) {
        if (!floor.heeds(floor.doubt.hasAsked())) return;
        floor.tellRevoked(FloorCause.REVOKE_PRE_EMPTED, null);
        floor.release();
    }

    /** 6.2.4.5.9 makes no exception for the own user. */
    @Override
    public void onOwnTurnReleased(FloorParticipant floor, ServerMessage released) {
        floor.talkers.onReleased(released);
    }

    /** 6.2.4.5.4. */
    @Override
    public void onRevoke(FloorParticipant floor, ServerMessage revoke) {
        floor.tellRevoked(revoke.rejectCause(), revoke.rejectPhrase());
        floor.overriding = revoke.isDualFloor();
        floor.release();
    }
}
