package io.talkaround.hil.demo;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.talkaround.audio.AudioException;
import io.talkaround.audio.wav.Wav;
import io.talkaround.firmware.cli.Failure;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;

/** A WAV file that a radio says. */
public record Utterance(Path file, Duration length) {
    public static Utterance of(Path file) throws Failure {
        try {
            return new Utterance(file, Wav.durationOf(file));
        } catch (AudioException trouble) {
            throw Failure.badInput(String.valueOf(trouble.getMessage()));
        }
    }

    public static Utterance synthesise(String voice, String words, Path file) throws Failure, InterruptedException {
        try {
            Process espeak = new ProcessBuilder("espeak-ng", "-v", voice, "-w", file.toString(), words)
                    .redirectErrorStream(true)
                    .start();
            String said = new String(espeak.getInputStream().readAllBytes(), UTF_8).strip();
            if (espeak.waitFor() != 0) throw new IOException(said);
        } catch (IOException trouble) {
            throw Failure.jobFailed(
                    "Speech cannot be synthesised (" + trouble.getMessage() + "). Run: apt-get install espeak-ng");
        }
        return of(file);
    }
}
