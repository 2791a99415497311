package io.talkaround.firmware.radio;

/**
 * Notices an open microphone that delivers nothing, even if its thread is stuck in the driver. It counts looks and not
 * time, so that a process which has stood still does not blame the microphone.
 */
final class MicrophoneWatch {
    private static final long LOOK_EVERY_NS = 500_000_000;

    /** Time for a sound card to be reopened once, and less than the T203 after which listeners give the talker up. */
    private static final int LOOKS = 6;

    private long nextLookNs = Long.MAX_VALUE;
    private int looks;

    /** At the opening, and at each frame. */
    void restart(long nowNs) {
        nextLookNs = nowNs + LOOK_EVERY_NS;
        looks = 0;
    }

    void stop() {
        nextLookNs = Long.MAX_VALUE;
    }

    long nextDeadlineNs() {
        return nextLookNs;
    }

    boolean findsItDead(long nowNs) {
        if (nowNs < nextLookNs) return false;
        nextLookNs = nowNs + LOOK_EVERY_NS;
        return ++looks == LOOKS;
    }
}
