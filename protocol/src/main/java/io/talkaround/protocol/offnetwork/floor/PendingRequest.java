package io.talkaround.protocol.offnetwork.floor;

import io.talkaround.protocol.media.floormessage.FloorMessage;

/** TS 24.380 7.2.3.6, 'O: pending request'. */
final class PendingRequest implements FloorState {
    @Override
    public FloorStateName name() {
        return FloorStateName.PENDING_REQUEST;
    }

    /** 7.2.3.6.2. */
    @Override
    public boolean onSpeech(FloorParticipant floor, long ssrc) {
        if (!floor.arbitrators.mayBe(ssrc)) return false;
        floor.c201.resetToOne();
        floor.arbitrators.confirm(ssrc);
        floor.t203.start();
        return true;
    }

    /** 7.2.3.6.3. */
    @Override
    public void onQueuePositionInfoToMe(FloorParticipant floor, FloorMessage info) {
        if (!floor.heeds(floor.arbitrators.mayBe(info.sender()))) return;
        floor.arbitrators.confirm(info.sender());
        floor.call.onQueued(info.queuePosition());
        floor.t201.stop();
        floor.enterQueued();
    }

    /** 7.2.3.6.4. */
    @Override
    public void onFloorDenyToMe(FloorParticipant floor, FloorMessage deny) {
        if (!floor.heeds(floor.arbitrators.mayBe(deny.sender()))) return;
        floor.t201.stop();
        floor.arbitrators.confirm(deny.sender());
        floor.t203.start();
        floor.call.onDenied(deny.rejectCause());
        floor.enterHasNoPermission();
    }

    /** 7.2.3.6.5. */
    @Override
    public void onPttReleased(FloorParticipant floor) {
        floor.send.release();
        floor.enterSilence();
    }

    /** The request that 7.2.3.8.10 repeats for a queued user has no PTT to let go of. */
    @Override
    public void onQueueCancelled(FloorParticipant floor) {
        onPttReleased(floor);
    }

    @Override
    public void onT201Expired(FloorParticipant floor) {
        if (floor.c201.isSpent()) { // 7.2.3.6.6: nobody answered, so the floor is ours
            floor.send.taken();
            floor.talkerPriority = floor.ownPriority();
            floor.enterHasPermission();
            floor.call.onGranted();
        } else { // 7.2.3.6.9: ask again
            floor.ask();
            floor.t201.start();
            floor.c201.increment();
        }
    }

    /** 7.2.3.6.7. By 7.2.3.3.5 and 7.2.3.5.7 the header may hold the requester's SSRC in place of the sender's. */
    @Override
    public void onFloorGrantedToMe(FloorParticipant floor, FloorMessage granted) {
        if (!floor.heeds(floor.arbitrators.mayBe(granted.sender()) || granted.sender() == floor.ownSsrc)) return;
        floor.t201.stop();
        floor.takeOver(granted);
        floor.enterHasPermission();
        floor.call.onGranted();
    }

    /** 7.2.3.6.8. */
    @Override
    public void onFloorGrantedToOther(FloorParticipant floor, FloorMessage granted) {
        if (!floor.heeds(floor.arbitrators.mayBe(granted.sender()))) return;
        floor.followGrant(granted);
        startOver(floor);
    }

    /** 7.2.3.6.10. Both radios compare the priorities as sent, so that exactly one of them waits. */
    @Override
    public void onFloorRequest(FloorParticipant floor, FloorMessage request) {
        int priority = request.priorityOr(0);
        boolean outranked = priority == floor.requestedPriority()
                ? request.sender() > floor.ownSsrc
                : priority > floor.requestedPriority();
        if (floor.heeds(outranked)) startOver(floor);
    }

    /** 7.2.3.6.11. */
    @Override
    public void onFloorTaken(FloorParticipant floor, FloorMessage taken) {
        floor.arbitrators.setCurrent(taken.grantee());
        startOver(floor);
    }

    /** Clause 7 starts T203 in this state and gives its expiry no procedure: the talker is gone. */
    @Override
    public void onT203Expired(FloorParticipant floor) {
        floor.call.stopRendering();
        floor.arbitrators.clear();
    }

    private static void startOver(FloorParticipant floor) {
        floor.c201.resetToOne();
        floor.t201.start();
    }
}
