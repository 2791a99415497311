package io.talkaround.audio.device;

import io.talkaround.audio.AudioException;
import io.talkaround.audio.Pcm;
import io.talkaround.audio.dsp.Resampler;
import org.jspecify.annotations.Nullable;

/** Turns the radio's frames into a card's bytes, or the card's into frames. One instance works in one direction. */
final class CardFormat implements AutoCloseable {
    /** The resampler's count may be out by a sample or two where a frame is cut short. */
    private static final int SLACK = 8;

    final byte[] bytes;
    private final int channels;
    private final int cardSamples;
    private final short[] mono;
    private final short[] resampled = new short[Pcm.FRAME_SAMPLES + SLACK];
    private final @Nullable Resampler resampler;

    private CardFormat(SoundCard card, int fromRate, int toRate) throws AudioException {
        channels = card.channels();
        cardSamples = card.rate() * Pcm.FRAME_SAMPLES / Pcm.RATE;
        mono = new short[cardSamples + SLACK];
        bytes = new byte[2 * channels * mono.length];
        resampler = fromRate == toRate ? null : Resampler.live(fromRate, toRate);
    }

    static CardFormat from(SoundCard card) throws AudioException {
        return new CardFormat(card, card.rate(), Pcm.RATE);
    }

    static CardFormat to(SoundCard card) throws AudioException {
        return new CardFormat(card, Pcm.RATE, card.rate());
    }

    int frameBytes() {
        return 2 * channels * cardSamples;
    }

    /** Makes a frame of the first {@link #frameBytes} of {@link #bytes}, averaging the channels. */
    void unpack(short[] frame) {
        for (int i = 0, at = 0; i < cardSamples; i++) {
            int sum = 0;
            for (int channel = 0; channel < channels; channel++, at += 2)
                sum += bytes[at + 1] << 8 | (bytes[at] & 0xFF);
            mono[i] = (short) (sum / channels);
        }
        if (resampler != null) resampler.process(mono, cardSamples, resampled);
        System.arraycopy(resampler == null ? mono : resampled, 0, frame, 0, Pcm.FRAME_SAMPLES);
    }

    /** Puts the sound on every channel, and returns how many of {@link #bytes} it takes. */
    int pack(short[] frame, int samples) {
        int count = resampler == null ? samples : resampler.process(frame, samples, mono);
        short[] sound = resampler == null ? frame : mono;
        int at = 0;
        for (int i = 0; i < count; i++) {
            for (int channel = 0; channel < channels; channel++) {
                bytes[at++] = (byte) sound[i];
                bytes[at++] = (byte) (sound[i] >> 8);
            }
        }
        return at;
    }

    /** Clears the filter of the last sound. */
    void forget() {
        if (resampler != null) resampler.reset();
    }

    @Override
    public void close() {
        if (resampler != null) resampler.close();
    }
}
