package io.talkaround.firmware.board;

import io.talkaround.audio.AudioException;
import io.talkaround.audio.device.CardMixer;
import io.talkaround.audio.device.CardName;
import io.talkaround.audio.device.Control;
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
import java.util.function.Consumer;

/** The {@code [sound]} table. A board without one has no sound card. */
public record SoundSettings(
        boolean soundCard,
        SoundCard microphone,
        SoundCard speaker,
        List<Control> microphoneMixer,
        List<Control> speakerMixer) {
    private static final int MAX_CONTROLS = 128;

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
                new SoundCard(speaker, rate, channels, buffer),
                controls(table.get("microphone-mixer")),
                controls(table.get("speaker-mixer")));
    }

    private static Optional<Integer> rate(Setting setting) {
        Optional<Integer> rate = setting.integer(Collections.min(SoundCard.RATES), Collections.max(SoundCard.RATES));
        if (rate.isEmpty() || SoundCard.RATES.contains(rate.get())) return rate;
        setting.refuse(rate.get() + " is not a rate that the radio converts. Use one of " + SoundCard.RATES + ".");
        return Optional.empty();
    }

    private static List<Control> controls(Setting list) {
        return list.list(MAX_CONTROLS).stream()
                .flatMap(each -> each.text(Control::parse).stream())
                .toList();
    }

    /** {@code fault} is told of a control that cannot be set, now or when the card returns. */
    public Microphone openMicrophone(Consumer<String> fault) throws AudioException {
        return soundCard ? microphone.microphone(new CardMixer(microphoneMixer, fault)) : WavMicrophone.silent();
    }

    public Speaker openSpeaker(Consumer<String> fault) throws AudioException {
        return soundCard ? speaker.speaker(new CardMixer(speakerMixer, fault)) : WavSpeaker.discarding();
    }

    public List<Finding> examine() {
        return soundCard ? SoundFindings.of(this) : List.of();
    }

    /** With the board's amplifier on. */
    public List<Finding> examine(List<Fitting> parts) {
        for (Fitting part : parts)
            if (soundCard && part instanceof Amplifier amplifier) return amplifier.whileOn(this::examine);
        return examine();
    }
}
