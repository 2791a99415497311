package io.talkaround.hil.realtime;

import io.talkaround.audio.AudioException;
import io.talkaround.audio.Pcm;
import io.talkaround.audio.codec.AmrWb;
import io.talkaround.audio.codec.AmrWbDecoder;
import io.talkaround.audio.codec.AmrWbEncoder;
import io.talkaround.audio.wav.Wav;
import io.talkaround.firmware.cli.Failure;
import io.talkaround.hil.demo.Utterance;
import io.talkaround.hil.rig.BrokenRig;
import io.talkaround.hil.steptable.Finding;
import io.talkaround.hil.steptable.Mismatch;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;

/** Synthesised speech, in the forms that the two sides need. */
record Sentence(String words, Path file) {
    private static final int MODE = 2;

    /** The part of a sentence that has to be recognised. A busy machine costs some; other words score next to none. */
    private static final int RECOGNISED_PERCENT = 50;

    static Sentence synthesise(String voice, String words, Path file) throws BrokenRig, InterruptedException {
        try {
            return new Sentence(words, Utterance.synthesise(voice, words, file).file());
        } catch (Failure failure) {
            throw new BrokenRig(failure.getMessage());
        }
    }

    /** AMR-WB frames in hexadecimal. */
    List<String> frames() throws AudioException {
        short[] samples = Wav.read(file);
        byte[] frame = new byte[AmrWb.MAX_FRAME_BYTES];
        List<String> frames = new ArrayList<>();
        try (AmrWbEncoder encoder = new AmrWbEncoder()) {
            for (int at = 0; at < samples.length; at += Pcm.FRAME_SAMPLES) {
                int length = encoder.encode(MODE, Arrays.copyOfRange(samples, at, at + Pcm.FRAME_SAMPLES), frame);
                frames.add(HexFormat.of().formatHex(frame, 0, length));
            }
        }
        return frames;
    }

    int frameCount() throws AudioException {
        return Wav.read(file).length / Pcm.FRAME_SAMPLES;
    }

    static short[] decode(List<String> frames) throws AudioException {
        short[] samples = new short[frames.size() * Pcm.FRAME_SAMPLES];
        short[] pcm = new short[Pcm.FRAME_SAMPLES];
        try (AmrWbDecoder decoder = new AmrWbDecoder()) {
            for (int i = 0; i < frames.size(); i++) {
                byte[] frame = HexFormat.of().parseHex(frames.get(i));
                decoder.decode(frame, frame.length, pcm);
                System.arraycopy(pcm, 0, samples, i * pcm.length, pcm.length);
            }
        }
        return samples;
    }

    Finding findIn(short[] sound) throws Mismatch, AudioException {
        int percent = Likeness.percentFound(Wav.read(file), sound);
        String expected = "the words \"" + words + "\", at least " + RECOGNISED_PERCENT + " % recognised";
        String came = "sound with " + percent + " % of them";
        if (percent < RECOGNISED_PERCENT) throw new Mismatch(expected, came);
        return new Finding(expected, came);
    }
}
