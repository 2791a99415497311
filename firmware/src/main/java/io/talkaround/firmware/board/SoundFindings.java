package io.talkaround.firmware.board;

import io.talkaround.audio.device.CardMixer;
import io.talkaround.audio.device.Hearing;
import io.talkaround.audio.device.SoundCheck;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Puts a sound check into words for {@code doctor}. The mixer is set as the radio would set it, and stays so. */
final class SoundFindings {
    private static final double NO_OFFSET = 2;

    private SoundFindings() {}

    static List<Finding> of(SoundSettings sound) {
        List<Finding> findings = new ArrayList<>();
        List<String> microphoneTroubles = new ArrayList<>(), speakerTroubles = new ArrayList<>();
        CardMixer capture = new CardMixer(sound.microphoneMixer(), microphoneTroubles::add);
        CardMixer playback = new CardMixer(sound.speakerMixer(), speakerTroubles::add);
        SoundCheck check = new SoundCheck(
                () -> sound.microphone().microphone(capture),
                () -> sound.speaker().speaker(playback));
        if (check.microphoneTrouble() == null)
            findings.addAll(mixer("microphone-mixer", sound.microphoneMixer().size(), capture, microphoneTroubles));
        if (check.speakerTrouble() == null)
            findings.addAll(mixer("speaker-mixer", sound.speakerMixer().size(), playback, speakerTroubles));
        findings.add(microphone(sound.microphone().describe(), check));
        findings.add(speaker(sound.speaker().describe(), check));
        return findings;
    }

    private static List<Finding> mixer(String key, int controls, CardMixer mixer, List<String> troubles) {
        if (controls == 0 || !troubles.isEmpty())
            return troubles.stream()
                    .map(text -> new Finding("mixer", false, text))
                    .toList();
        List<String> lacking = mixer.passedOver();
        String text = "The card took " + (controls - lacking.size()) + " of the " + controls + " settings of " + key
                + "."
                + (lacking.isEmpty() ? "" : " It has no " + String.join(", ", lacking) + ", which it need not have.");
        return List.of(
                lacking.size() < controls
                        ? new Finding("mixer", true, text)
                        : Finding.untried("mixer", text + " Add its own, which 'amixer controls' lists."));
    }

    static Finding microphone(String device, SoundCheck check) {
        String part = "microphone", trouble = check.microphoneTrouble();
        if (trouble != null) return new Finding(part, false, trouble);
        Hearing all = check.all(), room = check.room();
        if (all.isFlat() && Math.abs(all.mean()) <= NO_OFFSET) {
            return new Finding(
                    part,
                    false,
                    device + " delivers digital silence. Turn its capture switch on and its volume up, with"
                            + " microphone-mixer under [sound] in the board file, and check any mute switch and its data line.");
        }
        if (all.isFlat()) {
            return new Finding(
                    part,
                    false,
                    device + " is stuck at the value " + Math.round(all.mean()) + ". Check its power, its clock"
                            + " and data lines, and the input that microphone-mixer under [sound] selects.");
        }
        String level = device + " delivers " + dbfs(room.isFlat() ? all : room);
        if (room.clips()) {
            return new Finding(
                    part,
                    false,
                    level + ", and clips. Lower its boost or volume with microphone-mixer under [sound] in the"
                            + " board file, or try again where it is quiet.");
        }
        if (check.notesCameBack() || all.dbfs() > Hearing.FAINT_DBFS) return new Finding(part, true, level + ".");
        return Finding.untried(
                part,
                level + ", which may be only noise. Run doctor again and speak. If that adds little, check the"
                        + " plug, the gain in microphone-mixer, and that an electret microphone has its bias.");
    }

    static Finding speaker(String device, SoundCheck check) {
        String part = "speaker", trouble = check.speakerTrouble();
        if (trouble != null) return new Finding(part, false, trouble);
        if (check.notesCameBack())
            return new Finding(part, true, device + " played two notes, and the microphone picked them up.");
        return Finding.untried(
                part,
                device + " took two notes, but the microphone did not pick them up. Listen for them. If you hear"
                        + " none, check the speaker, its amplifier, and speaker-mixer under [sound] in the board file.");
    }

    private static String dbfs(Hearing hearing) {
        return String.format(Locale.ROOT, "%.0f dBFS", hearing.dbfs());
    }
}
