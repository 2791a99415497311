package io.talkaround.firmware.radio;

import io.talkaround.audio.AudioException;
import io.talkaround.audio.device.Microphone;
import io.talkaround.audio.device.SoundCard;
import io.talkaround.audio.device.Speaker;
import io.talkaround.audio.device.WavMicrophone;
import io.talkaround.audio.device.WavSpeaker;
import io.talkaround.firmware.cli.Failure;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** Which microphone and speaker to open. A file takes the place of the board's device. */
record SoundDevices(
        boolean soundCard, @Nullable Path micFile, @Nullable Path speakerFile) {
    Microphone openMicrophone() throws Failure {
        try {
            if (micFile != null) return WavMicrophone.open(micFile);
            return soundCard ? SoundCard.microphone() : WavMicrophone.silent();
        } catch (AudioException trouble) {
            throw failure(trouble, micFile);
        }
    }

    Speaker openSpeaker() throws Failure {
        try {
            if (speakerFile != null) return WavSpeaker.create(speakerFile);
            return soundCard ? SoundCard.speaker() : WavSpeaker.discarding();
        } catch (AudioException trouble) {
            throw failure(trouble, speakerFile);
        }
    }

    private static Failure failure(AudioException trouble, @Nullable Path file) {
        String message = String.valueOf(trouble.getMessage());
        return file == null ? Failure.jobFailed(message) : Failure.badInput(message);
    }
}
