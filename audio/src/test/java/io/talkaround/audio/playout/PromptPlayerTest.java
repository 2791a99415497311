package io.talkaround.audio.playout;

import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.audio.AudioException;
import io.talkaround.audio.Sounds;
import java.io.ByteArrayOutputStream;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each prompt is half a second of a note of its own, and so is the live speech. "x@t" is x at t ms. */
class PromptPlayerTest {
    private static final Map<String, Integer> HZ =
            Map.of("fire", 300, "medic", 400, "mode", 500, "alert", 600, "speech", 200);

    private static List<byte[]> frames(String name) throws AudioException {
        return Sounds.encode(Sounds.sine(HZ.get(name), 8000, 8000), 8);
    }

    private static Prompt prompt(String name) throws AudioException {
        ByteArrayOutputStream frames = new ByteArrayOutputStream();
        frames(name).forEach(frames::writeBytes);
        return switch (name) {
            case "alert" -> new Prompt(name, Prompt.Rank.EMERGENCY, frames.toByteArray());
            case "mode" -> new Prompt(name, Prompt.Rank.NEWS, frames.toByteArray());
            default -> new Prompt("group", Prompt.Rank.ANSWER, frames.toByteArray());
        };
    }

    @ParameterizedTest(name = "{0}")
    @CsvSource(delimiter = '|', textBlock = """
            one after another        | fire@0 mode@0                      | fire@0 mode@500              | 1000
            the latest group counts  | fire@0 medic@200                   | fire@0 medic@200             |  700
            an alert goes first      | mode@0 alert@200                   | mode@0 alert@200 mode@700    | 1200
            a press ends them        | fire@0 mode@0 hush@200             | fire@0                       |  200
            an alert too             | alert@0 hush@200                   | alert@0                      |  200
            but not an unspoken one  | open@0 alert@0 mode@0 hush@10 close@300 | alert@300               |  800
            they wait for speech     | speech@0 fire@100                  | speech@0 fire@900            | 1400
            and begin again after it | fire@0 speech@200                  | fire@0 speech@200 fire@1100  | 1600
            """)
    void prompts(String name, String events, String expected, int silentFromMs) throws AudioException {
        Listener listener = new Listener();
        PromptPlayer prompts = listener.mixer.prompts;
        for (String event : events.split(" +", -1)) {
            String what = event.substring(0, event.indexOf('@'));
            int ms = Integer.parseInt(event.substring(what.length() + 1));
            switch (what) {
                case "hush" -> listener.at(ms, prompts::hush);
                case "open", "close" -> listener.at(ms, () -> prompts.setMicrophoneOpen(what.equals("open")));
                case "speech" -> speak(listener, ms);
                default -> {
                    Prompt prompt = prompt(what);
                    listener.at(ms, () -> prompts.add(prompt));
                }
            }
        }
        short[] heard = listener.listen();
        assertThat(describe(heard)).isEqualTo(expected);
        assertThat(Math.round(heard.length / 1600.0) * 100).isEqualTo(silentFromMs);
    }

    @Test
    void liveSpeechComesAsSoonAndAsCleanAsWithNoPrompt() throws AudioException {
        Prompt prompt = prompt("alert");
        for (double ms = 100; ms < 120; ms += 1.5) {
            Listener quiet = new Listener(), prompted = new Listener();
            prompted.at(0, () -> prompted.mixer.prompts.add(prompt));
            speak(quiet, ms);
            speak(prompted, ms);
            short[] alone = quiet.listen();
            int from = (int) ((ms + 10) * 16);
            short[] heard = prompted.listen();
            // In between, what it is late by is made up.
            assertThat(Sounds.indexOf(Arrays.copyOfRange(alone, from, from + 400), heard))
                    .isBetween(from, from + 32);
            assertThat(Sounds.indexOf(Arrays.copyOfRange(alone, from + 5000, from + 7000), heard) - 5000)
                    .isBetween(from, from + 4);
        }
    }

    @Test
    void aFloodLosesTheLeastUrgentAndIsCounted() throws AudioException {
        Listener listener = new Listener();
        byte[] frame = frames("mode").get(0);
        for (int i = 0; i < 40; i++) listener.mixer.prompts.add(new Prompt("news " + i, Prompt.Rank.NEWS, frame));
        listener.mixer.prompts.add(prompt("alert"));
        assertThat(describe(listener.listen())).startsWith("alert@0");
        assertThat(listener.count("prompts")).isEqualTo(32);
        assertThat(listener.count("prompts-dropped")).isEqualTo(9);
    }

    private static void speak(Listener listener, double ms) throws AudioException {
        listener.send(7, 0, frames("speech"), frame -> ms + 20 * frame);
        listener.end(7, ms + 481);
    }

    /** The note in the middle of each 100 ms, where it changes. */
    private static String describe(short[] heard) {
        StringJoiner found = new StringJoiner(" ");
        String last = "";
        for (int at = 0; at + 1280 <= heard.length; at += 1600) {
            String now = "";
            for (Map.Entry<String, Integer> note : HZ.entrySet()) {
                double re = 0, im = 0;
                for (int i = 640; i < 1280; i++) {
                    re += heard[at + i] * Math.cos(2 * Math.PI * note.getValue() * i / 16_000);
                    im += heard[at + i] * Math.sin(2 * Math.PI * note.getValue() * i / 16_000);
                }
                if (Math.hypot(re, im) / 320 > 3000) now += note.getKey();
            }
            if (!now.isEmpty() && !now.equals(last)) found.add(now + "@" + at / 16);
            last = now;
        }
        return found.toString();
    }
}
