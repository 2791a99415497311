package io.talkaround.firmware.buttons;

import io.talkaround.audio.AudioException;
import io.talkaround.audio.Pcm;
import io.talkaround.audio.device.Speaker;
import io.talkaround.hal.panel.Panel;
import java.time.Duration;
import java.util.Arrays;

/**
 * Switches the amplifier on for each sound, and delays the sound by what is left of the amplifier's waking time. The
 * delay is a queue of samples and not a wait, which the jitter buffer would take for lateness.
 */
final class AmplifiedSpeaker implements Speaker {
    private final Speaker speaker;
    private final Panel panel;
    private final long wakeNs;
    private final short[] queue;
    private final short[] delayed = new short[Pcm.FRAME_SAMPLES];
    private boolean sounding;
    private int delay;

    AmplifiedSpeaker(Speaker speaker, Panel panel, Duration wake) {
        this.speaker = speaker;
        this.panel = panel;
        wakeNs = wake.toNanos();
        queue = new short[(int) (wakeNs / Pcm.SAMPLE_NS) + Pcm.FRAME_SAMPLES];
    }

    @Override
    public long play(short[] frame, int samples) throws AudioException {
        if (!sounding) {
            sounding = true;
            delay = (int) (Math.max(0, wakeNs - panel.soundStarts()) / Pcm.SAMPLE_NS);
            Arrays.fill(queue, (short) 0);
        }
        System.arraycopy(frame, 0, queue, delay, samples);
        delay += samples;
        return playQueued(samples);
    }

    @Override
    public void rest() throws AudioException {
        try {
            while (delay > 0) playQueued(Math.min(delay, Pcm.FRAME_SAMPLES));
        } finally {
            if (sounding) panel.soundEnds();
            sounding = false;
            delay = 0;
        }
        speaker.rest();
    }

    private long playQueued(int samples) throws AudioException {
        System.arraycopy(queue, 0, delayed, 0, samples);
        delay -= samples;
        System.arraycopy(queue, samples, queue, 0, delay);
        return speaker.play(delayed, samples);
    }

    @Override
    public void close() throws AudioException {
        speaker.close();
    }
}
