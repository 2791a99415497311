package io.talkaround.firmware.radio;

import io.talkaround.audio.AudioException;
import io.talkaround.audio.device.Microphone;
import io.talkaround.audio.device.Speaker;
import io.talkaround.audio.device.WavMicrophone;
import io.talkaround.audio.device.WavSpeaker;
import io.talkaround.firmware.board.SoundSettings;
import io.talkaround.firmware.cli.Failure;
import java.nio.file.Path;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Which microphone and speaker to open. A file takes the place of the board's device. */
record SoundDevices(
        SoundSettings board,
        @Nullable Path micFile,
        @Nullable Path speakerFile) {
    Microphone openMicrophone(Consumer<String> fault) throws Failure {
        try {
            return micFile == null ? board.openMicrophone(fault) : WavMicrophone.open(micFile);
        } catch (AudioException trouble) {
            throw failure(trouble, micFile);
        }
    }

    Speaker openSpeaker(Consumer<String> fault) throws Failure {
        try {
            return speakerFile == null ? board.openSpeaker(fault) : WavSpeaker.create(speakerFile);
        } catch (AudioException trouble) {
            throw failure(trouble, speakerFile);
        }
    }

    private static Failure failure(AudioException trouble, @Nullable Path file) {
        String message = String.valueOf(trouble.getMessage());
        return file == null ? Failure.jobFailed(message) : Failure.badInput(message);
    }
}
