package io.talkaround.audio.playout;

import static io.talkaround.audio.Pcm.FRAME_NS;
import static io.talkaround.audio.Pcm.FRAME_SAMPLES;
import static io.talkaround.audio.Pcm.SAMPLE_NS;

import io.talkaround.audio.Pcm;
import io.talkaround.audio.playout.Counters.Counter;

/**
 * Brings a voice back to its time by parts of a frame. Pauses and faint sounds are cut anywhere. Steady sounds lose or
 * gain whole pitch periods, so that the voice stays the same. Onsets and ends tell one consonant from another, and
 * nothing is cut out of them.
 */
final class Tempo {
    private static final int SHORTEST_CUT = 4, SHORTEST_PERIOD = 40, LONGEST_CUT = 200;
    private static final int SQUEEZED = 3, SQUEEZED_AFTER = 2;
    private static final long HURRY_FROM_NS = 200_000_000;

    /** Samples for each frame, on average: in a hurry speech is a third faster, and otherwise 5 % faster or slower. */
    private static final int HURRIED = FRAME_SAMPLES / 4, GENTLE = FRAME_SAMPLES / 20;

    /** Speech is left alone for so many frames, since a pause may do the job. */
    private static final int PATIENCE = 10;

    /** 24 dB under the loudest frame. */
    private static final int FAINT = 16;

    private final Counters counters;
    private boolean hurrying;
    private int owedSamples;
    private int framesOff, framesLate;
    private int loudest;
    private int early, late;

    Tempo(Counters counters) {
        this.counters = counters;
    }

    void reset() {
        hurrying = false;
        owedSamples = framesOff = framesLate = loudest = 0;
    }

    /** Takes note of a frame, after which the voice would be that late. {@code backlogNs} waits to be played. */
    void follow(short[] pcm, long lateNs, long backlogNs) {
        hurrying = Math.min(lateNs, backlogNs) > (hurrying ? FRAME_NS : HURRY_FROM_NS);
        framesOff = Math.abs(lateNs) < SHORTEST_PERIOD * SAMPLE_NS ? 0 : framesOff + 1;
        framesLate = lateNs < SHORTEST_CUT * SAMPLE_NS ? 0 : framesLate + 1;
        owedSamples = Math.min(owedSamples + (hurrying ? HURRIED : GENTLE), hurrying ? FRAME_SAMPLES : 1);
        early = late = 0;
        for (int i = 0; i < FRAME_SAMPLES / 2; i += 2) {
            early += Math.abs(pcm[i]);
            late += Math.abs(pcm[i + FRAME_SAMPLES / 2]);
        }
        loudest = Math.max(early + late, loudest - loudest / 256);
    }

    /** Shortens that frame if it may, and returns its length. */
    int shorten(short[] pcm, long lateNs, boolean inPause) {
        int most = (int) Math.min(lateNs / SAMPLE_NS, LONGEST_CUT), cut = 0;
        if (inPause) {
            cut = Math.min(most, FRAME_SAMPLES / 2);
        } else if (most >= SHORTEST_CUT && !hurrying && (early + late) * FAINT < loudest && isSteady()) {
            cut = Math.min(most, SHORTEST_PERIOD);
        } else if (most >= SHORTEST_PERIOD && mayChange()) {
            cut = likestLag(pcm, hurrying ? HURRIED : SHORTEST_PERIOD, most);
            owedSamples -= cut;
        }
        if (cut < SHORTEST_CUT)
            return most < LONGEST_CUT && framesLate > SQUEEZED_AFTER && owedSamples > 0 ? squeeze(pcm) : FRAME_SAMPLES;
        if (!inPause) counters.count(Counter.HURRIED);
        int kept = FRAME_SAMPLES - cut;
        for (int i = 0; i < kept; i++) pcm[i] = (short) ((pcm[i] * (kept - i) + pcm[i + cut] * i) / kept);
        return kept;
    }

    /** What is less than a pitch period is made up by playing 1 % faster, which is too little to hear in the pitch. */
    private int squeeze(short[] pcm) {
        int kept = FRAME_SAMPLES - SQUEEZED;
        float before = pcm[0];
        for (int i = 1; i < kept; i++) {
            float place = (float) i * (FRAME_SAMPLES - 1) / (kept - 1);
            int at = (int) place;
            float a = at == i ? before : pcm[at - 1], b = pcm[at];
            float c = pcm[Math.min(at + 1, FRAME_SAMPLES - 1)], d = pcm[Math.min(at + 2, FRAME_SAMPLES - 1)];
            float t = place - at;
            before = pcm[i];
            // A cubic through four samples (Catmull-Rom) keeps the consonants brighter than a line through two.
            pcm[i] = Pcm.saturate(Math.round(b
                    + t / 2 * (c - a + t * (2 * a - 5 * b + 4 * c - d + t * (3 * (b - c) + d - a)))));
        }
        counters.count(Counter.HURRIED);
        return kept;
    }

    /** Whether the last frame's sound may go on for a period more. */
    boolean mayChange() {
        return owedSamples > 0 && (hurrying || framesOff > PATIENCE) && isSteady();
    }

    void onSlowed(int samples) {
        owedSamples -= samples;
        counters.count(Counter.SLOWED);
    }

    private boolean isSteady() {
        return early <= 2 * late && late <= 2 * early;
    }

    /** Unless it hurries, 0 where the sound does not come round again within the longest. */
    private int likestLag(short[] pcm, int shortest, int longest) {
        int best = 0, least = Integer.MAX_VALUE, level = 0;
        for (int i = 0; i < FRAME_SAMPLES - LONGEST_CUT; i++) level += Math.abs(pcm[i]);
        for (int lag = shortest; lag <= longest; lag++) {
            int difference = 0;
            for (int i = 0; i < FRAME_SAMPLES - LONGEST_CUT; i++) difference += Math.abs(pcm[i] - pcm[i + lag]);
            if (difference < least) {
                least = difference;
                best = lag;
            }
        }
        return hurrying || 2 * least <= level ? best : 0;
    }
}
