package io.talkaround.audio.playout;

import static io.talkaround.audio.Pcm.FRAME_NS;
import static io.talkaround.audio.Pcm.FRAME_SAMPLES;
import static io.talkaround.audio.Pcm.SAMPLE_NS;

import io.talkaround.audio.AudioException;
import io.talkaround.audio.codec.AmrWb;
import io.talkaround.audio.codec.AmrWbDecoder;
import io.talkaround.audio.dsp.PauseDetector;
import io.talkaround.audio.playout.Counters.Counter;

/** Turns one stream's jitter buffer into sound. */
final class Voice implements AutoCloseable {
    private static final byte[] NO_DATA = {AmrWb.header(AmrWb.NO_DATA)};

    /** The decoder takes this long to find its way after a jump. */
    private static final int SETTLING_FRAMES = 2;

    final JitterBuffer buffer;

    private final AmrWbDecoder decoder = new AmrWbDecoder();
    private final PauseDetector pauses = new PauseDetector();
    private final Stretcher stretcher = new Stretcher();
    private final Tempo tempo;
    private final Counters counters;
    private final Replay replay;
    private int ssrc;
    private boolean newStream;
    private boolean newBurst;
    private boolean inPause;
    private boolean slowing;
    private int stretchedSamples;
    private int unsettled;

    Voice(Counters counters, Replay replay, RepeatWait repeats) throws AudioException {
        buffer = new JitterBuffer(repeats);
        tempo = new Tempo(counters);
        this.counters = counters;
        this.replay = replay;
    }

    void assign(int ssrc, long expectedJitterNs) {
        this.ssrc = ssrc;
        buffer.reset(expectedJitterNs);
        newStream = true;
        slowing = false;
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
        if (slowing) {
            slowing = false;
            int period = mayCut ? stretcher.repeatPeriod(pcm, (int) (-buffer.excessNs(nowNs) / SAMPLE_NS)) : 0;
            if (period > 0) {
                tempo.onSlowed(period);
                return period;
            }
        }
        while (true) {
            JitterBuffer.Step step = buffer.next(nowNs, inPause);
            switch (step) {
                case SILENCE -> {
                    return 0;
                }
                case STRETCH -> {
                    if (buffer.isDiscontinuous()) {
                        decode(NO_DATA, pcm);
                        return FRAME_SAMPLES;
                    }
                    stretchedSamples += fillSamples(mayCut);
                    counters.add(Counter.STRETCHED, stretchedSamples / FRAME_SAMPLES);
                    stretchedSamples %= FRAME_SAMPLES;
                    return stretcher.stretch(pcm, fillSamples(mayCut));
                }
                case SKIP -> {
                    if (buffer.isDiscontinuous()) continue;
                    miss();
                }
                case STALE -> {
                    counters.count(Counter.SKIPPED);
                    replay.record(buffer, buffer.frame());
                    unsettled = SETTLING_FRAMES;
                }
                case CONCEAL -> {
                    if (!buffer.isDiscontinuous()) return conceal(pcm, fillSamples(mayCut));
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
        if (!AmrWb.isSpeech(frame[0]) && !buffer.isDiscontinuous()) return conceal(pcm, FRAME_SAMPLES);
        decode(frame, pcm);
        inPause = buffer.isDiscontinuous() || pauses.isPause(pcm);
        counters.count(Counter.PLAYED);
        if (unsettled > 0) {
            unsettled--;
            return stretcher.stretch(pcm, FRAME_SAMPLES);
        }
        long lateNs = buffer.knowsPace() ? buffer.excessNs(nowNs + FRAME_NS) : 0;
        tempo.follow(pcm, lateNs, buffer.waiting() * FRAME_NS);
        if (inPause && lateNs >= FRAME_NS && buffer.waiting() > 0) {
            counters.count(Counter.SHORTENED);
            return 0;
        }
        stretcher.follow(pcm);
        slowing = lateNs < 0 && !inPause && tempo.mayChange();
        return mayCut ? tempo.shorten(pcm, lateNs, inPause) : FRAME_SAMPLES;
    }

    private int fillSamples(boolean mayCut) {
        return mayCut ? (int) (buffer.fillNs() / SAMPLE_NS) : FRAME_SAMPLES;
    }

    private int conceal(short[] pcm, int samples) {
        miss();
        return stretcher.stretch(pcm, samples);
    }

    private void miss() {
        counters.count(Counter.CONCEALED);
        replay.record(buffer, NO_DATA);
        decoder.skip();
    }

    private void prepare() {
        if (newStream || newBurst) {
            decoder.reset(); // as the talker's encoder is. The last burst's state would dull the first sound.
            pauses.reset();
            stretcher.reset();
            tempo.reset();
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
