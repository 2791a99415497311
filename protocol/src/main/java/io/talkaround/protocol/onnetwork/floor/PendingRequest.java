package io.talkaround.protocol.onnetwork.floor;

import io.talkaround.protocol.common.CallType;
import io.talkaround.protocol.host.Event;
import io.talkaround.protocol.media.floormessage.FloorCause;
import io.talkaround.protocol.media.floormessage.ServerMessage;

/** 6.2.4.4. */
final class PendingRequest implements FloorState {
    @Override
    public String title() {
        return "U: pending Request";
    }

    /** 6.2.4.4.8. */
    @Override
    public void onPttReleased(FloorParticipant floor) {
        floor.release();
    }

    /** 6.2.4.4.2. */
    @Override
    public void onGranted(FloorParticipant floor, ServerMessage granted) {
        floor.store(granted);
        floor.beginTurn();
    }

    /** 6.2.4.4.11. An urgent request may yet pre-empt that talker, and in a multi-talker group it may join in. */
    @Override
    public void onTaken(FloorParticipant floor, ServerMessage taken) {
        floor.talkers.onTaken(taken);
        if (floor.user.type() != CallType.BASIC || !floor.isShutOutBy(taken)) return;
        floor.overtaken = true;
        floor.enter(FloorParticipant.HAS_NO_PERMISSION);
        floor.user.tell(Event.FLOOR_DENIED, null, FloorCause.DENY_ANOTHER_HAS_PERMISSION, null);
    }

    /** 6.2.4.4.4. */
    @Override
    public void onDeny(FloorParticipant floor, ServerMessage deny) {
        floor.user.tell(Event.FLOOR_DENIED, null, deny.rejectCause(), deny.rejectPhrase());
        floor.enter(FloorParticipant.HAS_NO_PERMISSION);
    }

    /** The Floor Granted was lost. */
    @Override
    public void onRevoke(FloorParticipant floor, ServerMessage revoke) {
        FloorParticipant.HAS_PERMISSION.onRevoke(floor, revoke);
    }

    /** 6.2.4.4.9. */
    @Override
    public void onQueuePosition(FloorParticipant floor, ServerMessage info) {
        floor.enter(FloorParticipant.QUEUED);
        FloorParticipant.QUEUED.onQueuePosition(floor, info);
    }
}
