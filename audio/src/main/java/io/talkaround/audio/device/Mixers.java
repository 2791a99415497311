package io.talkaround.audio.device;

import io.talkaround.audio.AudioException;
import java.lang.reflect.Field;
import java.lang.reflect.InaccessibleObjectException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import javax.sound.sampled.AudioSystem;
import javax.sound.sampled.DataLine;
import javax.sound.sampled.Line;
import javax.sound.sampled.LineUnavailableException;
import javax.sound.sampled.Mixer;

/** Opens a device among those that are there at this moment. */
final class Mixers {
    interface Opening<T> {
        void open(T line) throws LineUnavailableException;
    }

    private Mixers() {}

    /** One at a time: looking at a card opens both its directions, and the other thread would find its own busy. */
    static synchronized <T extends DataLine> T open(
            CardName wanted, Class<T> direction, String part, CardMixer controls, Opening<T> opening)
            throws AudioException, LineUnavailableException {
        forgetCards();
        Line.Info kind = new Line.Info(direction);
        Mixer.Info[] listed = AudioSystem.getMixerInfo();
        for (Mixer.Info info : listed) {
            Optional<CardName> found = CardName.ofMixer(info.getName()).filter(wanted::means);
            if (found.isEmpty()) continue;
            Mixer mixer = AudioSystem.getMixer(info);
            if (!mixer.isLineSupported(kind)) continue;
            T line = direction.cast(mixer.getLine(kind));
            opening.open(line);
            controls.set(new CardName(found.get().card(), -1));
            return line;
        }
        List<String> others = new ArrayList<>();
        for (Mixer.Info info : listed) {
            CardName.ofMixer(info.getName())
                    .filter(name -> AudioSystem.getMixer(info).isLineSupported(kind))
                    .ifPresent(name -> others.add(name.toString()));
        }
        throw new AudioException("There is no " + part + " " + wanted + ". "
                + (others.isEmpty()
                        ? "No other was found either. Connect it,"
                        : "These are there: " + String.join(", ", others)
                                + ". Connect it or name one of them under [sound] in the board file,")
                + " and check that this user is in the group audio and that no other program holds it.");
    }

    /**
     * The JDK lists the cards anew only when their count changes, so one that has come back under another number would
     * be looked for under the old one for ever. It has no call for this; radio.jvm-options opens the package.
     */
    private static void forgetCards() {
        try {
            Field cards = Class.forName("com.sun.media.sound.DirectAudioDeviceProvider")
                    .getDeclaredField("infos");
            cards.setAccessible(true);
            cards.set(null, null);
        } catch (ReflectiveOperationException | InaccessibleObjectException closed) {
            // The list stays as it is, which is right for a command as short-lived as doctor.
        }
    }
}
