package io.talkaround.protocol.networkfloor;

import io.talkaround.protocol.floormessage.ServerMessage;

/** 6.2.4.5. */
final class HasPermission implements State {
    @Override
    public String title() {
        return "U: has permission";
    }

    /** 6.2.4.5.3. */
    @Override
    public void onPttReleased(Participant floor) {
        floor.release();
    }

    /** 6.2.4.5.5. */
    @Override
    public void onGranted(Participant floor, ServerMessage granted) {
        floor.store(granted);
        floor.limitTurn();
    }

    /** 6.2.4.5.8. */
    @Override
    public void onTaken(Participant floor, ServerMessage taken) {
        if (!taken.isDualFloor() && !taken.isMultiTalker()) return;
        floor.shared = true;
        floor.talkers.onTaken(taken);
    }

    /** 6.2.4.5.7: the other talker of a dual floor has stopped. */
    @Override
    public void onIdle(Participant floor, ServerMessage idle) {
        if (!floor.overriding && !idle.isDualFloor()) return;
        floor.overriding = false;
        floor.shared = false;
        floor.talkers.releaseAll();
    }

    /** 6.2.4.5.9 makes no exception for the own user. */
    @Override
    public void onOwnTurnReleased(Participant floor, ServerMessage released) {
        floor.talkers.onReleased(released);
    }

    /** 6.2.4.5.4. */
    @Override
    public void onRevoke(Participant floor, ServerMessage revoke) {
        floor.tellRevoked(revoke.rejectCause(), revoke.rejectPhrase());
        floor.overriding = revoke.isDualFloor();
        floor.release();
    }
}
