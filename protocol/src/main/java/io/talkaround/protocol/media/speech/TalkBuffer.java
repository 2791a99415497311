package io.talkaround.protocol.media.speech;

import io.talkaround.protocol.media.rtp.AmrFrames;

/** The encoded speech that waits to be sent, in a preallocated ring. */
final class TalkBuffer {
    /** Eight seconds: more than twice the wait for an idle floor with the slow timers of the conformance tests. */
    private static final int CAPACITY = 400;

    private final byte[][] frames = new byte[CAPACITY][AmrFrames.MAX_FRAME_OCTETS];
    private final int[] lengths = new int[CAPACITY];
    private final long[] capturedNs = new long[CAPACITY];
    private final boolean[] pauses = new boolean[CAPACITY];
    private int head;
    private int size;

    int size() {
        return size;
    }

    boolean isFull() {
        return size == CAPACITY;
    }

    void add(byte[] frame, int length, boolean pause, long nowNs) {
        int slot = (head + size++) % CAPACITY;
        System.arraycopy(frame, 0, frames[slot], 0, length);
        lengths[slot] = length;
        capturedNs[slot] = nowNs;
        pauses[slot] = pause;
    }

    long oldestCapturedNs() {
        return capturedNs[head];
    }

    /** Whether the frame that many places from the oldest holds no speech. */
    boolean isPause(int place) {
        return place < size && pauses[(head + place) % CAPACITY];
    }

    void sendOldest(Packetiser packets, Talkpath call) {
        packets.add(call, frames[head], lengths[head], pauses[head]);
        dropOldest();
    }

    void dropOldest() {
        head = (head + 1) % CAPACITY;
        size--;
    }
}
