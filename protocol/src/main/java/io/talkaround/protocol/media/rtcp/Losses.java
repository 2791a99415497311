package io.talkaround.protocol.media.rtcp;

/** How much of a stretch of packets was lost, and in how many runs. */
public final class Losses {
    private int packets;
    private int lost;
    private int runs;
    private boolean inRun;

    public void clear() {
        packets = lost = runs = 0;
        inRun = false;
    }

    /** The next packets, which all had the same fate. */
    void add(int count, boolean arrived) {
        if (count == 0) return;
        packets += count;
        if (!arrived) lost += count;
        if (!arrived && !inRun) runs++;
        inRun = !arrived;
    }

    int packets() {
        return packets;
    }

    public int lost() {
        return lost;
    }

    /** From 0 to 1. */
    public double share() {
        return packets == 0 ? 0 : (double) lost / packets;
    }

    /** The mean length of a run; 0 where that is not known. */
    public double run() {
        return runs == 0 ? 0 : (double) lost / runs;
    }

    /** All that a plain report block tells. */
    void setShare(int of256) {
        clear();
        packets = 256;
        lost = of256;
    }
}
