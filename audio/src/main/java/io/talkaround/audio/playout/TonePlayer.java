package io.talkaround.audio.playout;

import io.talkaround.audio.Pcm;
import io.talkaround.audio.ring.Ring;
import java.util.EnumSet;
import java.util.Set;

/** Sounds tones one after another, more softly under speech. One that is already waiting is not queued again. */
final class TonePlayer {
    private static final int PEAK_ALONE = 6000;
    private static final int PEAK_UNDER_SPEECH = 1500;
    private static final int PEAK_STEP = 20;
    private static final int GAP_SAMPLES = 2 * Pcm.FRAME_SAMPLES;

    private static final class Slot {
        Tone tone = Tone.GRANTED;
    }

    private final Ring<Slot> queue = new Ring<>(Tone.values().length + 1, Slot::new);
    private final Set<Tone> waiting = EnumSet.noneOf(Tone.class);
    private int position;
    private int peak;

    void add(Tone tone) {
        Slot slot = waiting.add(tone) ? queue.claim() : null;
        if (slot == null) return;
        slot.tone = tone;
        queue.publish();
    }

    boolean isSounding() {
        return !queue.isEmpty();
    }

    /** Adds the next 20 ms to {@code mix}, if there are any. */
    boolean render(boolean underSpeech, int[] mix) {
        Slot slot = queue.peek();
        if (slot == null) return false;
        int wanted = underSpeech ? PEAK_UNDER_SPEECH : PEAK_ALONE;
        if (position == 0) {
            waiting.remove(slot.tone);
            peak = wanted;
        }
        for (int i = 0; i < Pcm.FRAME_SAMPLES; i++) {
            peak += PEAK_STEP * Integer.signum(wanted - peak);
            mix[i] += (int) (peak * slot.tone.sample(position++));
        }
        if (position >= slot.tone.samples() + GAP_SAMPLES) {
            position = 0;
            queue.release();
        }
        return true;
    }
}
