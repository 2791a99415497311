package io.talkaround.audio.playout;

import io.talkaround.audio.AudioException;
import io.talkaround.audio.Pcm;
import io.talkaround.audio.codec.AmrWb;
import io.talkaround.audio.codec.AmrWbDecoder;
import io.talkaround.audio.playout.Counters.Counter;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Speaks one prompt at a time, the most urgent first, and only while the speaker has nothing else to play. */
final class PromptPlayer implements AutoCloseable {
    static final int MAX_WAITING = 32;

    /** Speech that arrives waits for the piece in the speaker, so a piece is short. */
    private static final int PIECE_SAMPLES = 32;

    private static final int FADE_SAMPLES = 32;

    /** A shorter silence may be a gap in the burst. */
    private static final long AFTER_SPEECH_NS = 400_000_000;

    /** In the order of speaking. A prompt stays until its last word, so one that is interrupted begins again. */
    private final List<Prompt> waiting = new ArrayList<>(MAX_WAITING + 1);

    private final AmrWbDecoder decoder = new AmrWbDecoder();
    private final byte[] frame = new byte[AmrWb.MAX_FRAME_BYTES];
    private final short[] pcm = new short[Pcm.FRAME_SAMPLES];
    private final Counters counters;
    private @Nullable Prompt playing;
    private int nextFrame;
    private int position;
    private boolean microphoneOpen;
    private boolean speechHeard;
    private long speechNs;

    PromptPlayer(Counters counters) throws AudioException {
        this.counters = counters;
    }

    void add(Prompt prompt) {
        for (int i = waiting.size() - 1; i >= 0; i--) {
            if (waiting.get(i).topic.equals(prompt.topic)) waiting.remove(i);
        }
        if (prompt.frames.length == 0) return;
        int place = waiting.size();
        while (place > 0 && waiting.get(place - 1).rank.compareTo(prompt.rank) > 0) place--;
        waiting.add(place, prompt);
        if (waiting.size() > MAX_WAITING) {
            waiting.remove(MAX_WAITING);
            counters.count(Counter.PROMPTS_DROPPED);
        }
    }

    /** Ends the prompt that sounds, and forgets those that wait, but for an emergency that has yet to be told. */
    void hush() {
        for (int i = waiting.size() - 1; i >= 0; i--) {
            Prompt prompt = waiting.get(i);
            if (prompt == playing || prompt.rank != Prompt.Rank.EMERGENCY) waiting.remove(i);
        }
    }

    void clear() {
        waiting.clear();
    }

    void setMicrophoneOpen(boolean open) {
        microphoneOpen = open;
    }

    /**
     * Returns how many samples {@code mix} holds afterwards.
     *
     * @param samples how many it holds already
     * @param speech whether speech is playing or about to
     */
    int render(long nowNs, boolean speech, int samples, int[] mix) {
        if (speech) speechNs = nowNs;
        speechHeard = speech || (speechHeard && nowNs - speechNs < AFTER_SPEECH_NS);
        Prompt due = samples > 0 || speechHeard || microphoneOpen || waiting.isEmpty() ? null : waiting.get(0);
        if (playing != null && playing != due) return fadeOut(samples, mix);
        if (due == null) return samples;
        if (playing == null) {
            playing = due;
            decoder.reset();
            nextFrame = 0;
            decodeNext(due);
        }
        for (int i = 0; i < PIECE_SAMPLES; i++) mix[i] += pcm[position++];
        if (position == pcm.length) decodeNext(due);
        return PIECE_SAMPLES;
    }

    private void decodeNext(Prompt prompt) {
        position = 0;
        if (nextFrame == prompt.frames.length) {
            playing = null;
            waiting.remove(0);
            counters.count(Counter.PROMPTS);
            return;
        }
        int length = AmrWb.length(prompt.frames[nextFrame]);
        System.arraycopy(prompt.frames, nextFrame, frame, 0, length);
        decoder.decode(frame, length, pcm);
        nextFrame += length;
    }

    private int fadeOut(int samples, int[] mix) {
        int fade = samples > 0 ? Math.min(samples, FADE_SAMPLES) : FADE_SAMPLES;
        for (int i = 0; i < fade; i++) mix[i] += pcm[position + i] * (fade - i) / fade;
        playing = null;
        return Math.max(samples, fade);
    }

    /** When nothing was rendered: how long until a prompt that waits for silence may begin, or NEVER. */
    long idleNs(long nowNs) {
        if (waiting.isEmpty() || microphoneOpen) return Talkers.NEVER;
        return speechHeard ? Math.max(0, speechNs + AFTER_SPEECH_NS - nowNs) : 0;
    }

    @Override
    public void close() {
        decoder.close();
    }
}
