package io.talkaround.firmware.board;

import io.talkaround.audio.AudioException;
import io.talkaround.audio.device.CardName;
import io.talkaround.audio.device.Microphone;
import io.talkaround.audio.device.SoundCard;
import io.talkaround.audio.device.Speaker;
import io.talkaround.audio.device.WavMicrophone;
import io.talkaround.audio.device.WavSpeaker;
import io.talkaround.firmware.toml.Setting;
import io.talkaround.firmware.toml.Table;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Optional;

/** The {@code [sound]} table. A board without one has no sound card. */
public record SoundSettings(boolean soundCard, SoundCard microphone, SoundCard speaker) {
    static SoundSettings read(Setting sound) {
        Table table = sound.table();
        SoundCard usual = SoundCard.DEFAULT;
        CardName microphone = table.get("microphone").text(CardName::parse).orElse(usual.name());
        CardName speaker = table.get("speaker").text(CardName::parse).orElse(usual.name());
        int rate = rate(table.get("rate")).orElse(usual.rate());
        int channels = table.get("channels").integer(1, 8).orElse(usual.channels());
        Duration buffer = table.get("buffer")
                .duration(Duration.ofMillis(40), Duration.ofMillis(1000))
                .orElse(usual.buffer());
        return new SoundSettings(
                sound.isGiven(),
                new SoundCard(microphone, rate, channels, buffer),
                new SoundCard(speaker, rate, channels, buffer));
    }

    private static Optional<Integer> rate(Setting setting) {
        Optional<Integer> rate = setting.integer(Collections.min(SoundCard.RATES), Collections.max(SoundCard.RATES));
        if (rate.isEmpty() || SoundCard.RATES.contains(rate.get())) return rate;
        setting.refuse(rate.get() + " is not a rate that the radio converts. Use one of " + SoundCard.RATES + ".");
        return Optional.empty();
    }

    public Microphone openMicrophone() throws AudioException {
        return soundCard ? microphone.microphone() : WavMicrophone.silent();
    }

    public Speaker openSpeaker() throws AudioException {
        return soundCard ? speaker.speaker() : WavSpeaker.discarding();
    }

    public List<Finding> examine() {
        if (!soundCard) return List.of();
        return List.of(examineMicrophone(), examineSpeaker());
    }

    private Finding examineMicrophone() {
        try (Microphone device = openMicrophone()) {
            device.probe();
            return new Finding("microphone", true, microphone.describe() + " delivers samples.");
        } catch (AudioException trouble) {
            return new Finding("microphone", false, String.valueOf(trouble.getMessage()));
        }
    }

    private Finding examineSpeaker() {
        try (Speaker device = openSpeaker()) {
            device.probe();
            return new Finding("speaker", true, speaker.describe() + " takes samples.");
        } catch (AudioException trouble) {
            return new Finding("speaker", false, String.valueOf(trouble.getMessage()));
        }
    }
}
