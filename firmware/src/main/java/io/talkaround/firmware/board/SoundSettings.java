package io.talkaround.firmware.board;

import io.talkaround.audio.AudioException;
import io.talkaround.audio.device.Microphone;
import io.talkaround.audio.device.SoundCard;
import io.talkaround.audio.device.Speaker;
import io.talkaround.audio.device.WavMicrophone;
import io.talkaround.audio.device.WavSpeaker;
import io.talkaround.firmware.toml.Setting;
import java.util.List;
import java.util.concurrent.Callable;

/** The {@code [sound]} table. A board without one has no sound card. */
public record SoundSettings(boolean soundCard) {
    static SoundSettings read(Setting sound) {
        sound.table();
        return new SoundSettings(sound.isGiven());
    }

    public Microphone openMicrophone() throws AudioException {
        return soundCard ? SoundCard.microphone() : WavMicrophone.silent();
    }

    public List<Finding> examine() {
        if (!soundCard) return List.of();
        return List.of(tryToOpen("microphone", this::openMicrophone), tryToOpen("speaker", this::openSpeaker));
    }

    private static Finding tryToOpen(String part, Callable<AutoCloseable> device) {
        try {
            device.call().close();
            return new Finding(part, true, "It opens.");
        } catch (Exception trouble) {
            return new Finding(part, false, String.valueOf(trouble.getMessage()));
        }
    }

    public Speaker openSpeaker() throws AudioException {
        return soundCard ? SoundCard.speaker() : WavSpeaker.discarding();
    }
}
