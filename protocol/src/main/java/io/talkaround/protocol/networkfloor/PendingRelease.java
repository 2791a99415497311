package io.talkaround.protocol.networkfloor;

import io.talkaround.protocol.floormessage.ServerMessage;

/** 6.2.4.6. */
final class PendingRelease implements State {
    @Override
    public String title() {
        return "U: pending Release";
    }

    /** A quick second press is not lost: it asks once the release is answered. */
    @Override
    public void onPttPressed(Participant floor) {
        floor.asksAgain = true;
    }

    @Override
    public void onPttReleased(Participant floor) {
        floor.asksAgain = false;
    }

    /** 6.2.4.6.5. */
    @Override
    public void onTaken(Participant floor, ServerMessage taken) {
        floor.talkers.onTaken(taken);
        floor.endRelease();
    }

    /** 6.2.4.6.4. */
    @Override
    public void onIdle(Participant floor, ServerMessage idle) {
        floor.talkers.onIdle(idle);
        floor.endRelease();
    }

    /** 6.2.4.6.7. */
    @Override
    public void onRevoke(Participant floor, ServerMessage revoke) {
        floor.tellRevoked(revoke.rejectCause(), revoke.rejectPhrase());
    }

    /** 6.2.4.6.9. */
    @Override
    public void onOwnTurnReleased(Participant floor, ServerMessage released) {
        floor.endRelease();
    }
}
