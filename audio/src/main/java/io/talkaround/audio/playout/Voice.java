package io.talkaround.audio.playout;

import static io.talkaround.audio.Pcm.FRAME_NS;
import static io.talkaround.audio.Pcm.FRAME_SAMPLES;
import static io.talkaround.audio.Pcm.SAMPLE_NS;

import io.talkaround.audio.AudioException;
import io.talkaround.audio.codec.AmrWb;
import io.talkaround.audio.codec.AmrWbDecoder;
import io.talkaround.audio.dsp.PauseDetector;
import io.talkaround.audio.playout.Counters.Counter;

/** Turns one stream's jitter buffer into sound. While that is later than it need be, its pauses are shortened, and if it is much later its speech is hurried too. */
final class Voice implements AutoCloseable {
    private static final byte[] NO_DATA = {AmrWb.header(AmrWb.NO_DATA)};
    private static final int SHORTEST_CUT = 16;
    private static final long HURRY_FROM_NS = 200_000_000;

    /** A quarter of each frame, on average: the speech is a third faster. */
    private static final int HURRY_SAMPLES = FRAME_SAMPLES / 4;

    private static final int LONGEST_CUT = 200;

    /** The decoder takes this long to find its way after a jump. */
    private static final int SETTLING_FRAMES = 2;

    final JitterBuffer buffer = new JitterBuffer();

    private final AmrWbDecoder decoder = new AmrWbDecoder();
    private final PauseDetector pauses = new PauseDetector();
    private final Stretcher stretcher = new Stretcher();
    private final Counters counters;
    private final Replay replay;
    private int ssrc;
    private boolean newStream;
    private boolean newBurst;
    private boolean inPause;
    private boolean hurrying;
    private int owedSamples;
    private int unsettled;

    Voice(Counters counters, Replay replay) throws AudioException {
        this.counters = counters;
        this.replay = replay;
    }

    void assign(int ssrc, long expectedJitterNs) {
        this.ssrc = ssrc;
        buffer.reset(expectedJitterNs);
        newStream = true;
        newBurst = false;
    }

    int ssrc() {
        return ssrc;
    }

    /** What is played next is the start of a talk burst. */
    void beginBurst() {
        newBurst = true;
    }

    /**
     * Makes the sound from {@code nowNs} and returns its length: none, a frame, or with {@code mayCut} a part of one.
     * Cutting brings the speaker's frames into step with the talker's, which saves up to 20 ms.
     */
    int render(long nowNs, boolean mayCut, short[] pcm) {
        while (true) {
            JitterBuffer.Step step = buffer.next(nowNs, inPause);
            switch (step) {
                case SILENCE -> {
                    return 0;
                }
                case STRETCH -> {
                    if (buffer.isDiscontinuous()) {
                        decode(NO_DATA, pcm);
                    } else {
                        counters.count(Counter.STRETCHED);
                        stretcher.stretch(pcm);
                    }
                    return FRAME_SAMPLES;
                }
                case SKIP -> {
                    if (buffer.isDiscontinuous()) continue;
                    counters.count(Counter.CONCEALED);
                    replay.record(buffer, NO_DATA);
                }
                case STALE -> {
                    counters.count(Counter.SKIPPED);
                    replay.record(buffer, buffer.frame());
                    unsettled = SETTLING_FRAMES;
                }
                case CONCEAL -> {
                    if (!buffer.isDiscontinuous()) return conceal(pcm);
                    decode(NO_DATA, pcm);
                    stretcher.follow(pcm);
                    return FRAME_SAMPLES;
                }
                case FRAME -> {
                    int samples = play(buffer.frame(), nowNs, mayCut, pcm);
                    if (samples > 0) return samples;
                }
            }
        }
    }

    private int play(byte[] frame, long nowNs, boolean mayCut, short[] pcm) {
        prepare();
        if (!AmrWb.isSpeech(frame[0]) && !buffer.isDiscontinuous()) return conceal(pcm);
        decode(frame, pcm);
        inPause = buffer.isDiscontinuous() || pauses.isPause(pcm);
        counters.count(Counter.PLAYED);
        if (unsettled > 0) {
            unsettled--;
            stretcher.stretch(pcm);
            return FRAME_SAMPLES;
        }
        long lateNs = buffer.knowsPace() ? buffer.excessNs(nowNs + FRAME_NS) : 0;
        hurrying = Math.min(lateNs, buffer.waiting() * FRAME_NS) > (hurrying ? FRAME_NS : HURRY_FROM_NS);
        long excessNs = inPause ? lateNs : 0;
        if (excessNs >= FRAME_NS && buffer.waiting() > 0) {
            counters.count(Counter.SHORTENED);
            return 0;
        }
        stretcher.follow(pcm);
        int cut = (int) Math.max(0, Math.min(excessNs / SAMPLE_NS, FRAME_SAMPLES / 2));
        if (mayCut && hurrying && !inPause) cut = hurry(pcm);
        if (!mayCut || cut < SHORTEST_CUT) return FRAME_SAMPLES;
        int kept = FRAME_SAMPLES - cut;
        for (int i = 0; i < kept; i++) pcm[i] = (short) ((pcm[i] * (kept - i) + pcm[i + cut] * i) / kept);
        return kept;
    }

    /** How much to cut out of this frame: nothing, or whole pitch periods, so that the voice stays the same. */
    private int hurry(short[] pcm) {
        owedSamples = Math.min(owedSamples + HURRY_SAMPLES, FRAME_SAMPLES);
        if (owedSamples <= 0 || !isSteady(pcm)) return 0;
        int best = 0;
        int least = Integer.MAX_VALUE;
        for (int cut = HURRY_SAMPLES; cut <= LONGEST_CUT; cut++) {
            int difference = 0;
            for (int i = 0; i < FRAME_SAMPLES - LONGEST_CUT; i++) difference += Math.abs(pcm[i] - pcm[i + cut]);
            if (difference < least) {
                least = difference;
                best = cut;
            }
        }
        owedSamples -= best;
        counters.count(Counter.HURRIED);
        return best;
    }

    /** The onsets and ends of sounds tell one consonant from another, so they are left whole. */
    private static boolean isSteady(short[] pcm) {
        int early = 0, late = 0;
        for (int i = 0; i < FRAME_SAMPLES / 2; i++) {
            early += Math.abs(pcm[i]);
            late += Math.abs(pcm[i + FRAME_SAMPLES / 2]);
        }
        return early <= 2 * late && late <= 2 * early;
    }

    private int conceal(short[] pcm) {
        counters.count(Counter.CONCEALED);
        replay.record(buffer, NO_DATA);
        stretcher.stretch(pcm);
        return FRAME_SAMPLES;
    }

    private void prepare() {
        if (newStream || newBurst) {
            decoder.reset(); // as the talker's encoder is. The last burst's state would dull the first sound.
            pauses.reset();
            stretcher.reset();
            hurrying = false;
            unsettled = 0;
            replay.follow(buffer, newBurst);
        }
        newStream = false;
        newBurst = false;
    }

    private void decode(byte[] frame, short[] pcm) {
        decoder.decode(frame, AmrWb.length(frame[0]), pcm);
        replay.record(buffer, frame);
    }

    @Override
    public void close() {
        decoder.close();
    }
}
