package io.talkaround.audio.device;

import io.talkaround.audio.AudioException;
import java.util.ArrayList;
import java.util.List;
import javax.sound.sampled.AudioSystem;
import javax.sound.sampled.DataLine;
import javax.sound.sampled.Line;
import javax.sound.sampled.LineUnavailableException;
import javax.sound.sampled.Mixer;

/** Finds a device among those that javax.sound lists at this moment. */
final class Mixers {
    private Mixers() {}

    static <T extends DataLine> T find(CardName wanted, Class<T> direction, String part)
            throws AudioException, LineUnavailableException {
        Line.Info kind = new Line.Info(direction);
        List<String> others = new ArrayList<>();
        for (Mixer.Info info : AudioSystem.getMixerInfo()) {
            CardName name = CardName.ofMixer(info.getName()).orElse(null);
            if (name == null) continue;
            Mixer mixer = AudioSystem.getMixer(info);
            if (!mixer.isLineSupported(kind)) continue;
            if (wanted.means(name)) return direction.cast(mixer.getLine(kind));
            others.add(name.toString());
        }
        throw new AudioException("There is no " + part + " " + wanted + ". "
                + (others.isEmpty()
                        ? "No other was found either. Connect it,"
                        : "These are there: " + String.join(", ", others)
                                + ". Connect it or name one of them under [sound] in the board file,")
                + " and check that this user is in the group audio and that no other program holds it.");
    }
}
