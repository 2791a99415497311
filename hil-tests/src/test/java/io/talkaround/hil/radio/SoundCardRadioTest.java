package io.talkaround.hil.radio;

import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.hil.Desk;
import io.talkaround.hil.DeskTest;
import io.talkaround.hil.MarkedSpeech;
import io.talkaround.hil.process.Launcher;
import io.talkaround.hil.process.RadioEvent;
import io.talkaround.hil.process.RadioProcess;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Ann's radio has a sound card that is PulseAudio; Bob's has files. */
class SoundCardRadioTest extends DeskTest {
    private PulseAudio card;

    @BeforeEach
    void describeBoard() throws IOException {
        card = new PulseAudio(desk);
        board("rate = 48000\nchannels = 2\nbuffer = '200ms'");
        desk.file("ann.toml", desk.net.codeplug("ann", 1));
    }

    @AfterEach
    void stopServer() {
        card.close();
    }

    private void board(String sound) throws IOException {
        desk.file("board.toml", "format = 1\n[sound]\n" + sound + "\n");
    }

    private RadioProcess startAnn() throws IOException {
        return desk.start(card.env(), "ann", "--board", "board.toml");
    }

    /** With these variables set as well. */
    private Desk.Outcome doctor(String... variables) throws Exception {
        List<String> doctor = new ArrayList<>(card.env());
        doctor.addAll(List.of(variables));
        doctor.addAll(Launcher.talkaround(List.of("doctor", "--board", "board.toml")));
        return desk.run(doctor);
    }

    private String pactl(String arguments) throws Exception {
        List<String> line = new ArrayList<>(card.env());
        line.addAll(List.of(("LC_ALL=C pactl " + arguments).split(" ")));
        return desk.run(line).out();
    }

    private static Predicate<RadioEvent> about(String part) {
        return event -> event.text("message").contains(part);
    }

    private static boolean told(RadioProcess radio, String event, String part) {
        return radio.events().stream().filter(any -> any.name().equals(event)).anyMatch(about(part));
    }

    private static boolean silent(Path raw) throws IOException {
        byte[] sound = Files.readAllBytes(raw);
        return Arrays.equals(sound, new byte[sound.length]);
    }

    @Test
    void aMissingDeviceIsNamedWithThoseThatAreThere() throws Exception {
        card.plugIn();
        board("speaker = 'Headset,1'");
        String missing = "There is no speaker \"Headset,1\". These are there: \"default\".";
        RadioProcess ann = startAnn();
        assertThat(ann.awaitExit()).isEqualTo(1);
        assertThat(ann.log()).contains(missing).doesNotContain("Exception");

        Desk.Outcome outcome = doctor();
        assertThat(outcome.status()).isEqualTo(1);
        assertThat(outcome.out()).contains(missing, "\"default\" at 16000 Hz with 1 channel delivers digital silence");

        board("microphone = 'hw:1,0'\nrate = 11025");
        ann = startAnn();
        assertThat(ann.awaitExit()).isEqualTo(2);
        assertThat(ann.log()).contains("is not a card's id", "11025 is not a rate");
    }

    @Test
    void theMixerIsSetAtTheStartAndWhenTheCardReturnsAndWhatItRefusesIsNamed() throws Exception {
        card.plugIn();
        pactl("set-source-mute @DEFAULT_SOURCE@ 1");
        board("""
                microphone-mixer = ['No Such Switch = on', '-Mic Boost = 1', 'Capture Switch = on', 'Capture Volume = 25%']
                speaker-mixer = ['Master Playback Switch = loud', 'Master Playback Volume = 32768']
                """);
        RadioProcess ann = startAnn();
        ann.await("ready");
        Desk.until(
                "both are named",
                () -> told(ann, "fault", "no control 'No Such Switch'.")
                        && told(ann, "fault", "cannot be loud: it takes on or off"));
        assertThat(pactl("get-source-mute @DEFAULT_SOURCE@")).contains("no");
        assertThat(pactl("get-sink-mute @DEFAULT_SINK@")).contains("no");
        assertThat(pactl("get-sink-volume @DEFAULT_SINK@")).contains(" 50%");

        card.unplug();
        card.plugIn();
        ann.send("ptt down");
        Desk.until(
                "it is set again",
                () -> pactl("get-source-volume @DEFAULT_SOURCE@").contains(" 25%"));
    }

    @Test
    void doctorPassesASpeakerOnlyIfTheMicrophoneHearsIt() throws Exception {
        card.plugIn();
        card.record("room");
        card.record("speaker");
        assertThat(doctor().out()).contains("BAD  microphone", "?    speaker");
        pactl("set-source-mute @DEFAULT_SOURCE@ 1");
        board("rate = 48000\nchannels = 2\nbuffer = '200ms'\nmicrophone-mixer = ['Capture Switch = on']");
        Desk.Outcome coupled = doctor("PULSE_SINK=room");
        assertThat(coupled.out()).contains("ok   mixer", "ok   microphone", " dBFS", "ok   speaker");
        assertThat(coupled.status()).isZero();
    }

    @Test
    void aCardLostMidCallFreesTheFloorAndCarriesWholeBurstsOnceItIsBack() throws Exception {
        MarkedSpeech.write(desk, "said.wav", "");
        card.plugIn();
        RadioProcess ann = startAnn();
        RadioProcess bob = desk.radio("bob", 2, "", "--mic", "said.wav", "--speaker", "bob.wav");
        ann.await("ready");
        ann.send("ptt down");
        Desk.until("bob hears ann", () -> bob.status().number("counters", "playout-played") > 10);

        card.unplug();
        ann.await("fault", about("microphone"));
        bob.await("talker-released");
        bob.send("ptt down");
        bob.await("floor-granted");
        Desk.until("the speaker is missed", () -> told(ann, "fault", "speaker"));
        bob.send("ptt up");
        ann.await("talker-released");
        assertThat(told(ann, "recovered", "")).isFalse();

        card.plugIn();
        Path speaker = card.record("speaker");
        card.record("room"); // A null sink takes up to two seconds to notice its first stream.
        Desk.until("both are back", () -> told(ann, "recovered", "microphone") && told(ann, "recovered", "speaker"));
        assertThat(ann.status().text("transmitting")).as("with PTT still down").isEqualTo("false");

        ann.send("ptt up");
        ann.send("ptt down");
        Desk.until("the granted tone", () -> !silent(speaker));
        card.sayInRoom("said.wav");
        ann.send("ptt up");
        bob.await("talker-released");

        bob.send("ptt down");
        bob.await("floor-granted");
        Thread.sleep(MarkedSpeech.LENGTH_MS);
        bob.send("ptt up");
        ann.await("talker-released");
        long recorded = Files.size(speaker);
        Desk.until("a second more", () -> Files.size(speaker) > recorded + 32_000);
        assertThat(List.of(ann.stop(), bob.stop())).containsOnly(0);
        MarkedSpeech.assertHeardIn(desk, "bob.wav");
        MarkedSpeech.assertHeardIn(desk, "-t raw -r 16000 -c 1 -b 16 -e signed " + speaker);
    }

    @Test
    void theGrantedToneWaitsForAMicrophoneThatIsSlowToWakeAndOneThatHangsLosesTheFloor() throws Exception {
        card.plugIn();
        RadioProcess ann = desk.start(card.env(), "ann", "--board", "board.toml", "--speaker", "ann.wav");
        ann.await("ready");
        Path heard = desk.folder.resolve("ann.wav");
        long empty = Files.size(heard);

        card.signal("STOP");
        ann.send("ptt down");
        ann.await("floor-granted");
        Thread.sleep(700);
        assertThat(heard).hasSize(empty);
        card.signal("CONT");
        Desk.until("the tone", () -> Files.size(heard) > empty);

        card.signal("STOP");
        try {
            ann.await("fault", about("microphone"));
            Desk.until(
                    "the floor is free", () -> ann.status().text("transmitting").equals("false"));
            assertThat(ann.events()).extracting(RadioEvent::name).doesNotContain("talk-limit-warning");
        } finally {
            card.signal("CONT");
        }
    }
}
