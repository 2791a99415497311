package io.talkaround.audio.playout;

import io.talkaround.audio.Pcm;
import io.talkaround.audio.playout.Tone.Rank;
import java.util.EnumSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Sounds one tone at a time, the most urgent first, and keeps them out of the way of speech in either direction. */
final class TonePlayer {
    private static final Tone[] TONES = Tone.values();
    private static final int PEAK_ALONE = 6000;
    private static final int PEAK_UNDER_SPEECH = 1500;
    private static final int PEAK_STEP = 20;
    private static final int GAP_SAMPLES = 2 * Pcm.FRAME_SAMPLES;
    private static final int FADE_SAMPLES = 80;

    private final Set<Tone> waiting = EnumSet.noneOf(Tone.class);
    private @Nullable Tone playing;
    private boolean cutShort;
    private boolean microphoneOpen;
    private int position;
    private int peak;

    void add(Tone tone) {
        Rank rank = tone.rank();
        // Of the floor and the service, only the latest news is true.
        boolean replaces = rank == Rank.FLOOR || rank == Rank.SERVICE;
        for (Tone other : TONES) {
            if (replaces && other.rank() == rank) waiting.remove(other);
        }
        Tone current = cutShort ? null : playing;
        if (tone == current) return;
        waiting.add(tone);
        if (current == null || rank.compareTo(current.rank()) > 0 || (rank == current.rank() && !replaces)) return;
        cutShort = true;
        boolean stillTrue = current == Tone.EMERGENCY || (current.rank() == Rank.SERVICE && rank != Rank.SERVICE);
        if (stillTrue && position < current.samples() / 2) waiting.add(current);
    }

    /** Ends the tone that sounds, and forgets those that wait. */
    void hush() {
        waiting.clear();
        cutShort = playing != null;
    }

    void setMicrophoneOpen(boolean open) {
        microphoneOpen = open;
    }

    boolean isSounding() {
        return playing != null || next() != null;
    }

    private @Nullable Tone next() {
        if (waiting.isEmpty()) return null;
        Tone best = null;
        for (Tone tone : TONES) {
            if (!waiting.contains(tone) || (microphoneOpen && tone.rank() == Rank.SERVICE)) continue;
            if (best == null || tone.rank().compareTo(best.rank()) < 0) best = tone;
        }
        return best;
    }

    /** Adds the next 20 ms to {@code mix}, if there are any. */
    boolean render(boolean underSpeech, int[] mix) {
        int from = cutShort ? fadeOut(mix) : 0;
        Tone tone = playing == null ? next() : playing;
        if (tone == null) return from > 0;
        int wanted = underSpeech || (microphoneOpen && tone.rank() != Rank.FLOOR) ? PEAK_UNDER_SPEECH : PEAK_ALONE;
        if (playing == null) {
            waiting.remove(tone);
            position = 0;
            peak = wanted;
        }
        for (int i = from; i < Pcm.FRAME_SAMPLES; i++) {
            peak += PEAK_STEP * Integer.signum(wanted - peak);
            mix[i] += (int) (peak * tone.sample(position++));
        }
        playing = position < tone.samples() + GAP_SAMPLES ? tone : null;
        return true;
    }

    private int fadeOut(int[] mix) {
        for (int i = 0; playing != null && i < FADE_SAMPLES; i++) {
            mix[i] += (int) (peak * playing.sample(position++) * (FADE_SAMPLES - i) / FADE_SAMPLES);
        }
        playing = null;
        cutShort = false;
        return FADE_SAMPLES;
    }
}
