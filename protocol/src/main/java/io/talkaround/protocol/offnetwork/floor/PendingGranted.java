package io.talkaround.protocol.offnetwork.floor;

import io.talkaround.protocol.media.floormessage.FloorCause;
import io.talkaround.protocol.media.floormessage.FloorMessage;

/** TS 24.380 7.2.3.7, 'O: pending granted': this radio has granted the floor and waits for the grantee to speak. */
final class PendingGranted implements FloorState {
    @Override
    public FloorStateName name() {
        return FloorStateName.PENDING_GRANTED;
    }

    /** 7.2.3.7.2. */
    @Override
    public boolean onSpeech(FloorParticipant floor, long ssrc) {
        if (!floor.arbitrators.isCurrent(ssrc)) return false;
        floor.t205.stop();
        floor.t233.stop();
        floor.enterHasNoPermission();
        return true;
    }

    @Override
    public void onT205Expired(FloorParticipant floor) {
        if (!floor.c205.isSpent()) { // 7.2.3.7.3
            grantAgain(floor);
            return;
        }
        floor.c205.resetToOne();
        if (floor.queue.isEmpty()) floor.enterSilence(); // 7.2.3.7.5
        else floor.t233.start(); // 7.2.3.7.4
    }

    /** 7.2.3.7.6, or 7.2.3.7.7 if someone waits. */
    @Override
    public void onT233Expired(FloorParticipant floor) {
        floor.passOn();
    }

    /** 7.2.3.7.8. */
    @Override
    public void onPttPressed(FloorParticipant floor) {
        floor.call.onDenied(FloorCause.DENY_ANOTHER_HAS_PERMISSION);
    }

    /** 7.2.3.7.9. */
    @Override
    public void onFloorRelease(FloorParticipant floor, FloorMessage release) {
        floor.queue.remove(release.user());
    }

    /** 7.2.3.7.10. */
    @Override
    public void onFloorRequest(FloorParticipant floor, FloorMessage request) {
        if (floor.arbitrators.isCurrent(request.sender())) grantAgain(floor); // 1
        else floor.send.deny(request.user(), FloorCause.DENY_ANOTHER_HAS_PERMISSION); // 2
    }

    private static void grantAgain(FloorParticipant floor) {
        floor.send.grantedAgain();
        floor.t205.start();
        floor.c205.increment();
    }
}
