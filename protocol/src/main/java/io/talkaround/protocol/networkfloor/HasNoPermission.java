package io.talkaround.protocol.networkfloor;

import io.talkaround.protocol.floormessage.FloorCause;
import io.talkaround.protocol.floormessage.ServerMessage;
import io.talkaround.protocol.host.Event;

/** 6.2.4.3. */
final class HasNoPermission implements State {
    @Override
    public String title() {
        return "U: has no permission";
    }

    /** 6.2.4.3.5. */
    @Override
    public void onPttPressed(Participant floor) {
        if (!floor.controlled) {
            floor.shared = true;
            floor.beginTurn();
            return;
        }
        // The ban lasts for that talker's turn, whose Floor Idle may be lost.
        if (floor.listensOnly && !floor.talkers.isEmpty()) {
            floor.user.tell(Event.FLOOR_DENIED, null, FloorCause.DENY_RECEIVE_ONLY, null);
            return;
        }
        floor.sendRequest();
        floor.awaitAnswer();
    }

    /** The answer to a request that was given up. The microphone never opens unasked, so the floor goes back. */
    @Override
    public void onGranted(Participant floor, ServerMessage granted) {
        floor.release();
    }

    /** 6.2.4.3.3. */
    @Override
    public void onTaken(Participant floor, ServerMessage taken) {
        floor.talkers.onTaken(taken);
    }

    /** 6.2.4.3.2. */
    @Override
    public void onIdle(Participant floor, ServerMessage idle) {
        floor.talkers.onIdle(idle);
    }
}
