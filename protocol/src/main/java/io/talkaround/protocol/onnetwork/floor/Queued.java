package io.talkaround.protocol.onnetwork.floor;

import io.talkaround.protocol.host.Event;
import io.talkaround.protocol.media.floormessage.FloorCause;
import io.talkaround.protocol.media.floormessage.ServerMessage;

/** 6.2.4.9. While T132 runs, the floor is the user's for a press. */
final class Queued implements FloorState {
    private static final int NOT_QUEUED = 254;

    @Override
    public String title() {
        return "U: queued";
    }

    /** 6.2.4.9.12. */
    @Override
    public void onPttPressed(FloorParticipant floor) {
        if (floor.heeds(floor.t132.isRunning())) floor.beginTurn();
    }

    /** 6.2.4.9.6. */
    @Override
    public void onPttReleased(FloorParticipant floor) {
        floor.release();
    }

    /** 6.2.4.9.4. A user who never let go of PTT is about to be told that the floor is theirs. */
    @Override
    public void onGranted(FloorParticipant floor, ServerMessage granted) {
        floor.store(granted);
        floor.t104.stop();
        if (!floor.user.wantsToTalk()) floor.user.tell(Event.FLOOR_OFFERED, null, floor.t132.isRunning() ? 1 : 0, null);
        floor.t132.startIfStopped();
    }

    /** 6.2.4.9.3. A grant that has since gone to another must not open the microphone. */
    @Override
    public void onTaken(FloorParticipant floor, ServerMessage taken) {
        floor.talkers.onTaken(taken);
        if (floor.t132.isRunning() && floor.isShutOutBy(taken) && !taken.isDualFloor()) floor.giveUpOffer();
    }

    /** 6.2.4.9.8. */
    @Override
    public void onIdle(FloorParticipant floor, ServerMessage idle) {
        floor.talkers.onIdle(idle);
        floor.enter(FloorParticipant.HAS_NO_PERMISSION);
    }

    /** 6.2.4.9.5. */
    @Override
    public void onDeny(FloorParticipant floor, ServerMessage deny) {
        FloorParticipant.PENDING_REQUEST.onDeny(floor, deny);
    }

    @Override
    public void onRevoke(FloorParticipant floor, ServerMessage revoke) {
        FloorParticipant.HAS_PERMISSION.onRevoke(floor, revoke);
    }

    /** 6.2.4.9.7. */
    @Override
    public void onQueuePosition(FloorParticipant floor, ServerMessage info) {
        floor.t104.stop();
        if (info.queuePosition() == NOT_QUEUED) onQueuedRequestCancelled(floor);
        else floor.user.tell(Event.FLOOR_QUEUED, null, info.queuePosition(), null);
    }

    /** 6.2.4.9.15. */
    @Override
    public void onQueuedRequestCancelled(FloorParticipant floor) {
        floor.user.tell(Event.FLOOR_DENIED, null, FloorCause.OTHER_REASON, "taken out of the queue");
        floor.enter(FloorParticipant.HAS_NO_PERMISSION);
    }
}
