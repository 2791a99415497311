package io.talkaround.protocol.offnetwork.floor;

import io.talkaround.protocol.common.CallType;
import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.media.floormessage.FloorCause;
import io.talkaround.protocol.media.floormessage.FloorMessage;
import io.talkaround.protocol.media.speech.Proxy;

/** TS 24.380 7.2.3.5, 'O: has permission': this radio talks, and arbitrates. */
final class HasPermission implements FloorState {
    @Override
    public FloorStateName name() {
        return FloorStateName.HAS_PERMISSION;
    }

    @Override
    public void onUpgrade(FloorParticipant floor) {
        // The user has the floor already.
    }

    /** 7.2.3.5.3. */
    @Override
    public void onFloorRelease(FloorParticipant floor, FloorMessage release) {
        floor.queue.remove(release.user());
    }

    @Override
    public void onFloorRequest(FloorParticipant floor, FloorMessage request) {
        McpttId user = request.user();
        int priority = floor.priorityOf(request);
        int room = floor.call.queueSize();
        if (isPreEmptive(floor, user, request.callType(), priority)) { // 7.2.3.5.7
            stopTalkTimers(floor);
            floor.grant(user, request.sender(), priority, floor.talkSeconds());
            floor.call.onRevoked(FloorCause.REVOKE_PRE_EMPTED);
        } else if (room == 0 || !request.supportsQueueing()) { // 7.2.3.5.4, first part
            floor.send.deny(user, FloorCause.DENY_ANOTHER_HAS_PERMISSION);
        } else if (floor.queue.store(user, request.sender(), priority, room) == FloorQueue.NOT_QUEUED) { // step 3
            floor.send.deny(user, FloorCause.DENY_QUEUE_FULL);
        } else { // step 2
            floor.send.queuePositionInfo(user, request.sender());
        }
    }

    /** 7.2.1.2, second half: the call type decides first, and in an emergency call it alone does. */
    private static boolean isPreEmptive(FloorParticipant floor, McpttId user, CallType requested, int priority) {
        CallType current = floor.call.type();
        Proxy proxy = floor.call.proxy();
        if (proxy != null && requested == current) return proxy.yieldsTo(user, priority);
        if (requested != current || current == CallType.EMERGENCY) return requested.outranks(current); // 1
        return priority > floor.talkerPriority; // 2
    }

    /** 7.2.3.5.5, or 7.2.3.5.6 if someone waits. */
    @Override
    public void onPttReleased(FloorParticipant floor) {
        stopTalkTimers(floor);
        floor.passOn();
    }

    /** 7.2.3.5.8. */
    @Override
    public void onQueuePositionRequest(FloorParticipant floor, FloorMessage request) {
        floor.send.queuePositionInfo(request.user(), request.sender());
    }

    /** 7.2.3.5.9. */
    @Override
    public void onT206Expired(FloorParticipant floor) {
        floor.call.onTalkLimitNear();
        floor.t207.start();
    }

    /** 7.2.3.5.11, or 7.2.3.5.10 if someone waits. */
    @Override
    public void onT207Expired(FloorParticipant floor) {
        floor.call.onRevoked(FloorCause.REVOKE_BURST_TOO_LONG);
        floor.passOn();
    }

    private static void stopTalkTimers(FloorParticipant floor) {
        floor.t206.stop();
        floor.t207.stop();
    }
}
