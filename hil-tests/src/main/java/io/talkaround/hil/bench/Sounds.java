package io.talkaround.hil.bench;

import io.talkaround.audio.AudioException;
import io.talkaround.audio.Pcm;
import io.talkaround.audio.codec.AmrWb;
import io.talkaround.audio.codec.AmrWbDecoder;
import io.talkaround.audio.codec.AmrWbEncoder;
import io.talkaround.audio.wav.WavReader;
import io.talkaround.audio.wav.WavWriter;
import io.talkaround.protocol.config.Speech;
import java.nio.file.Path;
import java.util.Arrays;

/** Sound in memory, at the radio's rate. */
final class Sounds {
    private Sounds() {}

    static short[] read(Path file) throws AudioException {
        try (WavReader wav = WavReader.open(file)) {
            short[] sound = new short[wav.samples()], frame = new short[Pcm.FRAME_SAMPLES];
            for (int at = 0; at < sound.length; at += frame.length) {
                wav.read(frame);
                System.arraycopy(frame, 0, sound, at, Math.min(frame.length, sound.length - at));
            }
            return sound;
        }
    }

    static void write(Path file, short[] sound) throws AudioException {
        try (WavWriter wav = new WavWriter(file)) {
            for (int at = 0; at < sound.length; at += Pcm.FRAME_SAMPLES)
                wav.write(at, frame(sound, at), Math.min(Pcm.FRAME_SAMPLES, sound.length - at));
        }
    }

    static short[] frame(short[] sound, int at) {
        return Arrays.copyOfRange(sound, at, at + Pcm.FRAME_SAMPLES);
    }

    static short[] repeat(short[] sound, int seconds) {
        short[] all = new short[seconds * Pcm.RATE];
        for (int i = 0; i < all.length; i++) all[i] = sound[i % sound.length];
        return all;
    }

    /** What the codec alone makes of it. */
    static short[] throughCodec(short[] sound) throws AudioException {
        short[] decoded = new short[sound.length + 2 * Pcm.FRAME_SAMPLES];
        try (AmrWbEncoder encoder = new AmrWbEncoder();
                AmrWbDecoder decoder = new AmrWbDecoder()) {
            byte[] coded = new byte[AmrWb.MAX_FRAME_BYTES];
            for (int at = 0; at + Pcm.FRAME_SAMPLES <= decoded.length; at += Pcm.FRAME_SAMPLES) {
                short[] pcm = frame(sound, Math.min(at, sound.length));
                decoder.decode(coded, encoder.encode(Speech.DEFAULTS.mode(), pcm, coded), pcm);
                System.arraycopy(pcm, 0, decoded, at, pcm.length);
            }
        }
        return decoded;
    }
}
