package io.talkaround.audio.playout;

import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.audio.AudioException;
import io.talkaround.audio.Sounds;
import java.util.Arrays;
import java.util.Locale;
import java.util.StringJoiner;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** "x@t" is x at t ms. A tone is heard where its first 80 ms are found in the sound; in brackets if it is soft. */
class TonePlayerTest {
    @ParameterizedTest(name = "{0}")
    @CsvSource(delimiter = '|', textBlock = """
            a press ends a tone       | emergency@0 ringing@0 hush@100             | emergency@0                          |  105
            and is answered at once   | emergency@0 hush@100 granted@100           | emergency@0 granted@105              |  185
            a grant never waits       | ringing@0 two_talkers@0 granted@100        | ringing@0 granted@105 two_talkers@240 | 440
            nor hides an emergency    | emergency@0 granted@20                     | granted@25 emergency@160             |  760
            the latest answer counts  | queued@0 granted@100                       | queued@0 granted@105                 |  185
            an emergency goes first   | on_network@0 ringing@20 emergency@40       | emergency@45 on_network@700          | 1090
            alert and call together   | emergency@0 emergency@5 emergency@160      | emergency@0                          |  600
            a flapping service        | ringing@0 off_network@1 on_network@2 off_network@3 | ringing@0 off_network@640    | 1215
            news waits for the talker | open@0 on_network@20 close@1000            | on_network@1000                      | 1390
            an emergency does not     | open@0 emergency@20 talk_limit@1000        | (emergency@20) talk_limit@1000       | 1270
            """)
    void tones(String name, String events, String expected, int silentFromMs) throws AudioException {
        Listener listener = new Listener();
        TonePlayer tones = listener.mixer.tones;
        for (String event : events.split(" +", -1)) {
            String[] parts = event.split("@", -1);
            listener.at(Integer.parseInt(parts[1]), () -> {
                switch (parts[0]) {
                    case "hush" -> tones.hush();
                    case "open", "close" -> tones.setMicrophoneOpen(parts[0].equals("open"));
                    default -> tones.add(Tone.valueOf(parts[0].toUpperCase(Locale.ROOT)));
                }
            });
        }

        short[] heard = listener.listen();

        assertThat(describe(heard)).isEqualTo(expected);
        int end = heard.length;
        while (heard[end - 1] == 0) end--;
        assertThat(Math.round(end / 16.0)).isEqualTo(silentFromMs);
        for (int i = 1; i < heard.length; i++)
            assertThat(Math.abs(heard[i] - heard[i - 1]) < 4500).as("no click").isTrue();
    }

    private static String describe(short[] heard) {
        StringJoiner found = new StringJoiner(" ");
        int[] busyUntil = new int[Tone.values().length];
        for (int t = 0, at = 0; at + 1280 <= heard.length; at += 80, t = 0) {
            for (Tone tone : Tone.values()) {
                short[] start = new short[1280];
                for (int i = 0; i < start.length; i++) start[i] = (short) (6000 * tone.sample(i));
                if (at >= busyUntil[t] && Sounds.likeness(start, heard, at) > 0.995) {
                    busyUntil[t] = at + tone.samples();
                    String word = tone.name().toLowerCase(Locale.ROOT) + "@" + at / 16;
                    boolean soft = Sounds.rms(Arrays.copyOfRange(heard, at, at + 1280)) < Sounds.rms(start) / 3;
                    found.add(soft ? "(" + word + ")" : word);
                }
                t++;
            }
        }
        return found.toString();
    }
}
