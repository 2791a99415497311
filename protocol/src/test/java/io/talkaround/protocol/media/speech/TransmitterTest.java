package io.talkaround.protocol.media.speech;

import static io.talkaround.protocol.offnetwork.floor.FloorStateName.HAS_PERMISSION;
import static io.talkaround.protocol.offnetwork.floor.FloorStateName.SILENCE;
import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.protocol.config.TimerName;
import io.talkaround.protocol.floorbench.Bench;
import io.talkaround.protocol.floorbench.Devices;
import io.talkaround.protocol.floorbench.Setup;
import io.talkaround.protocol.media.rtp.AmrFormat;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Random;
import java.util.StringJoiner;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** No lost syllable. The microphone delivers a numbered frame every 20 ms, the first 20 ms after the press. */
class TransmitterTest {
    private Bench radio = new Setup().inState(SILENCE);

    /** '#' is a frame of speech, '.' a pause. */
    private void say(String frames) {
        frames.chars().forEach(frame -> radio.waitMs(20).capture(frame == '.'));
    }

    /** "3@180" is frame 3, sent at 180 ms; a floor message is its subtype's initial. */
    private String onAir() {
        StringJoiner air = new StringJoiner(" ");
        for (Devices.Datagram sent : radio.devices.datagrams) {
            ByteBuffer bytes = sent.bytes();
            if (sent.to().equals(Setup.PORTS.floor())) {
                air.add(List.of("Request", "Granted", "Taken", "Deny", "Release")
                        .get(bytes.get(0) & 0x1F));
            } else {
                int frames = (bytes.limit() - 13) / 18;
                air.add(IntStream.range(0, frames)
                                .mapToObj(i -> String.valueOf(bytes.getShort(13 + frames + 17 * i)))
                                .collect(Collectors.joining("+"))
                        + "@" + sent.ms());
            }
        }
        return air.toString().replace("Request Request Request Taken", "(taken)");
    }

    @Test
    void allThatWasSaidFromThePressGoesOutAtItsOwnPaceBeforeTheRelease() {
        radio.give("PTT pressed");
        assertThat(radio.devices.microphone).containsExactly("open 2");
        say("########");
        radio.give("PTT released");
        radio.waitMs(1000);
        assertThat(onAir()).isEqualTo("(taken) 0@120 1@140 2@160 3@180 4@200 5@220 6@240 7@260 Release");
        assertThat(radio.devices.microphone).containsExactly("open 2", "mode 2", "close");
    }

    @Test
    void theDelayIsWorkedOffInPausesWhoseLastFrameStays() {
        radio.give("PTT pressed");
        say("##....#.#.....##");
        radio.give("PTT released");
        // 100 ms late at first; frames 2 to 4, 9 and 10 are left out, and from then on each goes as it is captured.
        assertThat(onAir())
                .isEqualTo("(taken) 0@120 1@140 5@160 6@180 7@200 8@220 11@240 12@260 13@280 14@300 15@320 Release");
    }

    @Test
    void aPauseAtTheEndDoesNotHoldTheFloor() {
        radio.give("PTT pressed");
        say("###...");
        radio.give("PTT released");
        radio.waitMs(40);
        assertThat(onAir()).isEqualTo("(taken) 0@120 1@140 2@160 Release");
    }

    @Property(seed = "1", tries = 100)
    void noFrameOfSpeechIsLostRepeatedOrSentAfterTheRelease(@ForAll long seed) {
        Random random = new Random(seed);
        radio = new Setup()
                .with(TimerName.T201, 1 + random.nextInt(300))
                .with(new AmrFormat(97, true, 1 + random.nextInt(5), AmrFormat.ALL_MODES))
                .inState(SILENCE);
        String said = random.ints(50 + random.nextInt(100), 0, 2)
                .mapToObj(bit -> bit == 0 ? "." : "#")
                .collect(Collectors.joining());
        radio.give("PTT pressed");
        say(said);
        radio.give("PTT released");
        radio.waitMs(2000);
        assertThat(onAir()).matches("\\(taken\\) [0-9+@ ]+ Release");
        List<Integer> sent = Pattern.compile("(\\d+)[+@]")
                .matcher(onAir())
                .results()
                .map(match -> Integer.valueOf(match.group(1)))
                .toList();
        assertThat(sent)
                .isSorted()
                .doesNotHaveDuplicates()
                .containsAll(IntStream.range(0, said.length())
                        .filter(i -> said.charAt(i) == '#')
                        .boxed()
                        .toList());
    }

    @ParameterizedTest
    @ValueSource(strings = {"B: Deny cause=1 A", "B: PositionInfo B A#1/0", "PTT released"})
    void speechIsThrownAwayIfTheFloorIsNotGranted(String outcome) {
        radio.give("PTT pressed");
        say("##");
        radio.give(outcome);
        assertThat(radio.devices.microphone).containsExactly("open 2", "close");
        say("#");
        radio.after("PTT released", "PTT pressed", "B: Granted ssrc=A A", "PTT pressed");
        say("#");
        assertThat(onAir()).isEqualTo("3@80");
    }

    @Test
    void aBurstThatEndsBeforeTheCallIsSetUpIsStillSent() {
        radio = new Setup().bench();
        radio.session.beginSetUp();
        radio.give("PTT pressed");
        say("###");
        radio.give("PTT released");
        radio.waitMs(90).session.startFloorAsOriginator();
        radio.waitMs(1000);
        assertThat(onAir()).isEqualTo("Granted 0@150 1@170 2@190 Release");
    }

    @Test
    void aPressThatFindsACallAsksForTheFloorAndKeepsItsSpeech() {
        radio = new Setup().bench();
        radio.session.beginSetUp();
        radio.give("PTT pressed");
        say("##");
        radio.give("joins");
        radio.waitMs(1000);
        assertThat(onAir()).isEqualTo("(taken) 0@160 1@185"); // it has waited for a frame to leave with
    }

    @Test
    void theFloorWaitsForTheMicrophonesLastFramesAndAPartPacketIsSent() {
        radio = new Setup()
                .with(new AmrFormat(97, true, 2, AmrFormat.ALL_MODES))
                .bench()
                .after("originates");
        say("##");
        radio.parts.speech().release();
        say("#");
        assertThat(onAir()).isEqualTo("0+1@40");
        radio.parts.speech().onRecordingEnded();
        assertThat(onAir()).isEqualTo("0+1@40 2@60 Release");
    }

    @Test
    void aMicrophoneThatHangsOrFailsDoesNotKeepTheFloor() {
        radio = new Setup().inState(HAS_PERMISSION);
        radio.parts.speech().release();
        radio.waitMs(499);
        assertThat(onAir()).isEmpty();
        radio.waitMs(1);
        assertThat(onAir()).isEqualTo("Release");

        radio = new Setup().inState(HAS_PERMISSION);
        radio.parts.speech().onRecordingEnded();
        assertThat(onAir()).isEqualTo("Release");
    }

    @Test
    void aPressDuringTheTailGoesOnWithTheSameTurn() {
        radio.give("PTT pressed");
        say("######");
        radio.after("PTT released").give("PTT pressed");
        say("#");
        radio.give("PTT released");
        radio.waitMs(1000);
        assertThat(onAir()).isEqualTo("1@140 2@160 3@180 4@200 5@220 6@240 Release");
        assertThat(radio.devices.user).containsExactly("granted", "idle");
    }

    @Test
    void leavingCompletesAnEndedBurstButSendsNothingWithPttHeld() {
        radio.give("PTT pressed");
        say("######");
        radio.after().transmitter.beforeLeaving(radio.session);
        assertThat(onAir()).isEmpty();
        radio.give("PTT released");
        radio.transmitter.beforeLeaving(radio.session);
        assertThat(onAir()).isEqualTo("1@120 2@120 3@120 4@120 5@120 Release");
    }

    @Test
    void whatAPreEmptionCutsOffIsNotSentInTheNextTurn() {
        radio = new Setup()
                .with(new AmrFormat(97, true, 2, AmrFormat.ALL_MODES))
                .bench()
                .after("originates");
        say("#");
        radio.after("B: Request prio=5 B [AF]", "B: RTP", "PTT released", "PTT pressed", "B: Granted ssrc=A A");
        say("##");
        assertThat(onAir()).isEqualTo("1+2@60");
    }

    @Test
    void afterEightSecondsOfWaitingTheOldestSpeechGivesWayAndIsCounted() {
        radio = new Setup().with(TimerName.T201, 60_000).inState(SILENCE).after("PTT pressed");
        say("#".repeat(403));
        radio.give("B: Granted ssrc=A A");
        assertThat(onAir()).isEqualTo("3@8060");
        assertThat(radio.count("talk-buffer-overflows")).isEqualTo(3);
    }
}
