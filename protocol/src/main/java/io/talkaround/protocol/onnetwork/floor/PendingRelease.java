package io.talkaround.protocol.onnetwork.floor;

import io.talkaround.protocol.media.floormessage.ServerMessage;

/** 6.2.4.6. */
final class PendingRelease implements FloorState {
    @Override
    public String title() {
        return "U: pending Release";
    }

    /** A quick second press is not lost: it asks once the release is answered. */
    @Override
    public void onPttPressed(FloorParticipant floor) {
        floor.asksAgain = true;
    }

    @Override
    public void onPttReleased(FloorParticipant floor) {
        floor.asksAgain = false;
    }

    /** 6.2.4.6.5. */
    @Override
    public void onTaken(FloorParticipant floor, ServerMessage taken) {
        floor.talkers.onTaken(taken);
        floor.endRelease();
    }

    /** 6.2.4.6.4. */
    @Override
    public void onIdle(FloorParticipant floor, ServerMessage idle) {
        floor.talkers.onIdle(idle);
        floor.endRelease();
    }

    /** 6.2.4.6.7. */
    @Override
    public void onRevoke(FloorParticipant floor, ServerMessage revoke) {
        floor.tellRevoked(revoke.rejectCause(), revoke.rejectPhrase());
    }

    /** 6.2.4.6.9. */
    @Override
    public void onOwnTurnReleased(FloorParticipant floor, ServerMessage released) {
        floor.endRelease();
    }
}
