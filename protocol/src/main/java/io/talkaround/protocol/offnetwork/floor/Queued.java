package io.talkaround.protocol.offnetwork.floor;

import io.talkaround.protocol.media.floormessage.FloorMessage;

/** TS 24.380 7.2.3.8, 'O: queued'. The user lets go of PTT to wait (7.1), so a release means nothing here. */
final class Queued implements FloorState {
    @Override
    public FloorStateName name() {
        return FloorStateName.QUEUED;
    }

    /** 7.2.3.8.2. */
    @Override
    public boolean onSpeech(FloorParticipant floor, long ssrc) {
        if (!floor.arbitrators.isCurrentOrCandidate(ssrc)) return false;
        floor.t203.start();
        floor.arbitrators.confirm(ssrc);
        return true;
    }

    /** 7.2.3.8.3. */
    @Override
    public void onQueuePositionInfoToMe(FloorParticipant floor, FloorMessage info) {
        if (!floor.heeds(floor.arbitrators.isCurrentOrCandidate(info.sender()))) return;
        floor.arbitrators.confirm(info.sender());
        floor.call.onQueued(info.queuePosition());
        floor.t204.stop();
    }

    /** 7.2.3.8.4. */
    @Override
    public void onFloorDenyToMe(FloorParticipant floor, FloorMessage deny) {
        if (!floor.heeds(floor.arbitrators.isCurrentOrCandidate(deny.sender()))) return;
        stopWaiting(floor);
        floor.arbitrators.confirm(deny.sender());
        floor.call.onDenied(deny.rejectCause());
        floor.enterHasNoPermission();
    }

    /** 7.2.3.8.5. */
    @Override
    public void onQueueCancelled(FloorParticipant floor) {
        floor.send.release();
        stopWaiting(floor);
        floor.enterHasNoPermission();
    }

    /** 7.2.3.8.6. T203 stops as well: nobody talks now, and its expiry would ask for a floor that is ours. */
    @Override
    public void onFloorGrantedToMe(FloorParticipant floor, FloorMessage granted) {
        if (!floor.heeds(floor.arbitrators.isCurrentOrCandidate(granted.sender()))) return;
        floor.call.stopRendering();
        floor.call.onOffered(floor.t233.isRunning());
        floor.t233.startIfStopped();
        floor.t203.stop();
        floor.takeOver(granted);
        if (!floor.arbitrators.isCurrent(granted.sender())) {
            floor.arbitrators.setCurrent(floor.ownSsrc);
            floor.arbitrators.clearCandidate();
        }
    }

    /** 7.2.3.8.7. */
    @Override
    public void onT233Expired(FloorParticipant floor) {
        floor.enterSilence();
    }

    /** 7.2.3.8.8. */
    @Override
    public void onPttPressed(FloorParticipant floor) {
        if (!floor.heeds(floor.t233.isRunning())) return;
        stopWaiting(floor);
        floor.enterHasPermission();
    }

    /** 7.2.3.8.9. */
    @Override
    public void onFloorGrantedToOther(FloorParticipant floor, FloorMessage granted) {
        if (floor.heeds(floor.arbitrators.isCurrentOrCandidate(granted.sender()))) floor.followGrant(granted);
    }

    /** 7.2.3.8.10. */
    @Override
    public void onT203Expired(FloorParticipant floor) {
        floor.call.stopRendering();
        stopWaiting(floor);
        floor.arbitrators.clearCurrent();
        floor.request();
    }

    /** 7.2.3.8.11. */
    @Override
    public void onQueuePositionWanted(FloorParticipant floor) {
        floor.send.queuePositionRequest();
        floor.c204.resetToOne();
        floor.t204.start();
    }

    @Override
    public void onT204Expired(FloorParticipant floor) {
        if (floor.c204.isSpent()) { // 7.2.3.8.13
            floor.c204.resetToOne();
            floor.enterSilence();
        } else { // 7.2.3.8.12
            floor.send.queuePositionRequest();
            floor.c204.increment();
            floor.t204.start();
        }
    }

    private static void stopWaiting(FloorParticipant floor) {
        floor.t204.stop();
        floor.t233.stop();
    }
}
