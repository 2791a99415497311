package io.talkaround.protocol.onnetwork.floor;

import io.talkaround.protocol.host.Event;
import io.talkaround.protocol.media.floormessage.FloorCause;
import io.talkaround.protocol.media.floormessage.ServerMessage;

/** 6.2.4.3. */
final class HasNoPermission implements FloorState {
    @Override
    public String title() {
        return "U: has no permission";
    }

    /** 6.2.4.3.5. */
    @Override
    public void onPttPressed(FloorParticipant floor) {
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
    public void onGranted(FloorParticipant floor, ServerMessage granted) {
        floor.release();
    }

    /** 6.2.4.3.3. */
    @Override
    public void onTaken(FloorParticipant floor, ServerMessage taken) {
        floor.talkers.onTaken(taken);
    }

    /** 6.2.4.3.2. */
    @Override
    public void onIdle(FloorParticipant floor, ServerMessage idle) {
        floor.talkers.onIdle(idle);
    }
}
