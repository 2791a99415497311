package io.talkaround.firmware.radio;

import io.talkaround.audio.AudioException;
import io.talkaround.audio.Pcm;
import io.talkaround.audio.codec.AmrWb;
import io.talkaround.audio.codec.AmrWbDecoder;
import io.talkaround.audio.codec.AmrWbEncoder;
import io.talkaround.protocol.config.Speech;
import io.talkaround.protocol.offnetwork.Rehearsal;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** What a firmware on trial has to show before its loader confirms it, beyond that every thread makes progress. */
final class HealthCheck {
    private static final int FRAMES = 10;
    private static final int TONE_HZ = 440;
    private static final int AMPLITUDE = 8000;

    private volatile String bug = "";
    private String selfTest = "";

    static boolean isAskedFor() {
        return System.getenv("TALKAROUND_TRIAL") != null;
    }

    void onBug(String description) {
        bug = description;
    }

    /** "ok", or what is wrong. Coverage, a SIM and other radios are no fault of the firmware's, and are not asked for. */
    String verdict() {
        if (selfTest.isEmpty())
            selfTest =
                    Rehearsal.run(new SplittableRandom(1)) ? tryCodec() : "two radios in memory do not hear each other";
        return bug.isEmpty() ? selfTest : bug;
    }

    private static String tryCodec() {
        try (AmrWbEncoder encoder = new AmrWbEncoder();
                AmrWbDecoder decoder = new AmrWbDecoder()) {
            short[] pcm = new short[Pcm.FRAME_SAMPLES];
            byte[] frame = new byte[AmrWb.MAX_FRAME_BYTES];
            for (int at = 0; at < FRAMES * pcm.length; at += pcm.length) {
                for (int i = 0; i < pcm.length; i++)
                    pcm[i] = (short) (AMPLITUDE * Math.sin(2 * Math.PI * TONE_HZ * (at + i) / Pcm.RATE));
                decoder.decode(frame, encoder.encode(Speech.DEFAULTS.mode(), pcm, frame), pcm);
            }
            int peak = IntStream.range(0, pcm.length)
                    .map(i -> Math.abs(pcm[i]))
                    .max()
                    .orElse(0);
            return peak > AMPLITUDE / 2 && peak < AMPLITUDE * 2 ? "ok" : "a tone does not survive the speech codec";
        } catch (AudioException trouble) {
            return String.valueOf(trouble.getMessage());
        }
    }
}
