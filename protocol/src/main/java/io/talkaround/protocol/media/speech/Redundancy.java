package io.talkaround.protocol.media.speech;

import io.talkaround.protocol.config.Speech;
import io.talkaround.protocol.media.rtp.AmrFormat;
import io.talkaround.protocol.media.rtp.AmrFrames;

/**
 * How often a talker sends each frame again, how far apart, and in which mode (RFC 4867 3.7.1, TS 26.114 9.2). Of the
 * ways that the bit rate and the SDP allow, it takes the one that costs the listener least.
 */
final class Redundancy {
    /** Of IP for each frame: 78 kbit/s, which leaves room for the reports under 80. */
    private static final int MOST_OCTETS = 195;

    // Each cost is the share of frames whose loss is judged to do as much harm. A slow mode sounds rough, but is
    // understood.
    private static final double[] MODE_COSTS = {0.045, 0.016, 0.004, 0.003, 0.003, 0.002, 0.002, 0.001, 0};
    private static final double COST_OF_A_REPEAT = 0.002, COST_OF_A_FRAMES_DELAY = 0.0004;

    /** What a fixed number of repeats is spread for. */
    private static final double ASSUMED_SHARE = 0.3, ASSUMED_RUN = 3;

    private final Speech wanted;
    private final LinkLoss loss;
    private int mode;
    private int repeats;
    private int span;
    private int step;
    private int room;

    Redundancy(Speech wanted, LinkLoss loss) {
        this.wanted = wanted;
        this.loss = loss;
    }

    /** Chooses anew. {@code fastest} is the mode that the call would have without repeats. */
    void plan(AmrFormat format, int fastest, int headerOctets) {
        AmrFormat.Limits limits = format.limits();
        mode = fastest;
        repeats = span = 0;
        step = format.framesPerPacket();
        room = step * Math.min(MOST_OCTETS, limits.kbps() * 20 / 8) - headerOctets;
        boolean adapts = wanted.redundancy() == Speech.ADAPTIVE;
        double share = adapts ? loss.share() : ASSUMED_SHARE, run = adapts ? loss.run() : ASSUMED_RUN;
        int most = adapts ? Speech.MAX_REPEATS : wanted.redundancy();
        if (share == 0) return;

        // The frames of a packet have waited for each other, and that is delay too.
        int frames = Math.min(limits.framesPerPacket(), 1 + AmrFormat.LONGEST_REPEAT_MS / 20);
        int widest = Math.min(limits.repeatMs() / 20, frames - step) / step;
        double least = share + MODE_COSTS[fastest];
        for (int again = 1; again <= most; again++) {
            for (int packets = again; packets <= widest; packets++) {
                int fitting = fastestThatFits(format, fastest, again, packets);
                if (fitting < 0) continue;
                double cost = lostDespite(again, packets, share, run)
                        + MODE_COSTS[fitting]
                        + again * COST_OF_A_REPEAT
                        + packets * step * COST_OF_A_FRAMES_DELAY;
                if (cost >= least && (adapts || again == repeats)) continue;
                least = cost;
                mode = fitting;
                repeats = again;
                span = packets;
            }
        }
    }

    private int fastestThatFits(AmrFormat format, int fastest, int again, int packets) {
        for (int each = fastest; each >= 0; each--) {
            int octets = 1 + step * (packets + 1 + (again + 1) * (AmrFrames.octetsOf(each) - 1));
            if (octets <= room && format.modeNearest(each) == each) return each;
        }
        return -1;
    }

    /** On a link of two states, good and bad (Gilbert), a loss makes another likelier, and less so with each packet. */
    private static double lostDespite(int again, int packets, double share, double run) {
        double memory = Math.max(0, 1 - 1 / (run * Math.max(0.01, 1 - share)));
        double lost = share;
        for (int i = 1; i <= again; i++) {
            double remembered = 1;
            for (int at = packetsBack(i - 1, again, packets); at < packetsBack(i, again, packets); at++)
                remembered *= memory;
            lost *= share + (1 - share) * remembered;
        }
        return lost;
    }

    private static int packetsBack(int repeat, int again, int packets) {
        return repeat * packets / again;
    }

    int mode() {
        return mode;
    }

    int repeats() {
        return repeats;
    }

    /** How many frames after the first time a frame is sent for the nth time, from 1 to {@link #repeats}. */
    int framesBack(int repeat) {
        return step * packetsBack(repeat, repeats, span);
    }

    /** From the first time to the last. */
    int spanFrames() {
        return step * span;
    }

    /** The octets that a payload with repeats may have. */
    int room() {
        return room;
    }
}
