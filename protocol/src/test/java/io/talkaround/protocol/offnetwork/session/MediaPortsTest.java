package io.talkaround.protocol.offnetwork.session;

import static io.talkaround.protocol.floorbench.Wire.hex;
import static io.talkaround.protocol.offnetwork.floor.FloorStateName.HAS_NO_PERMISSION;
import static io.talkaround.protocol.offnetwork.floor.FloorStateName.SILENCE;
import static io.talkaround.protocol.offnetwork.floor.FloorStateName.START_STOP;
import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.protocol.common.CallKind;
import io.talkaround.protocol.common.MediaAddress;
import io.talkaround.protocol.floorbench.Bench;
import io.talkaround.protocol.floorbench.FloorNotation;
import io.talkaround.protocol.floorbench.Setup;
import io.talkaround.protocol.floorbench.Wire;
import io.talkaround.protocol.host.MediaReceiver;
import io.talkaround.protocol.media.floormessage.FloorMessage;
import io.talkaround.protocol.offnetwork.floor.FloorStateName;
import io.talkaround.protocol.security.srtp.Protection;
import io.talkaround.protocol.time.MachineStatus;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MediaPortsTest {
    private static final MediaAddress OTHER = new MediaAddress(Setup.address("239.255.0.2"), 40000, 40002);

    private final Bench radio = new Setup().inState(SILENCE);
    private final MediaReceiver ports = radio.devices.listening.get(Setup.PORTS);

    @Test
    void speechAndFloorMessagesThatWaitTogetherAreTakenInTheirTrueOrder() {
        radio.receive(
                Setup.PORTS, "B: Taken B ssrc=B", "B: RTP", "B: RTP", "B: Granted ssrc=C C", "C: RTP", "C: Release C");
        assertThat(radio.devices.user)
                .containsExactly(
                        "taken B",
                        "plays B",
                        "plays B",
                        "stops B",
                        "taken C",
                        "plays C",
                        "talker released C",
                        "stops C",
                        "idle");
    }

    @Test
    void onlyAnUnknownVoiceWaitsAndOnlyUntilTheRingIsFull() {
        for (int packet = 0; packet < 31; packet++) ports.onSpeech(ByteBuffer.wrap(Bench.speech("B")));
        ports.onFloorControl(ByteBuffer.wrap(FloorNotation.encode("C", "Request C")));
        assertThat(radio.devices.user).isEmpty();
        ports.onSpeech(ByteBuffer.wrap(Bench.speech("B")));
        assertThat(radio.devices.playedTimestamps).hasSize(32);
        ports.onSpeech(ByteBuffer.wrap(Bench.speech("B")));
        assertThat(radio.devices.playedTimestamps).hasSize(33);
    }

    @ParameterizedTest
    @ValueSource(strings = {"Taken B ssrc=B", "Granted ssrc=B B"})
    void aTalkerWhoseSpeechHasOvertakenTheNameIsNamedOnceItComes(String message) {
        for (int packet = 0; packet < 40; packet++) ports.onSpeech(ByteBuffer.wrap(Bench.speech("B")));
        radio.receive(Setup.PORTS, "B: " + message, "B: RTP", "B: " + message, "B: RTP");
        assertThat(radio.devices.user)
                .filteredOn(told -> told.startsWith("taken"))
                .containsExactly("taken", "taken B");
    }

    @ParameterizedTest
    @ValueSource(strings = {"speech", "floor control", "drained"})
    void waitingSpeechNeverGoesToTheCallOfOtherPorts(String next) {
        MediaSession other = radio.open(CallKind.GROUP, "other", OTHER);
        MediaReceiver otherPorts = radio.devices.listening.get(OTHER);
        ports.onSpeech(ByteBuffer.wrap(Bench.speech("B")));
        switch (next) {
            case "speech" -> otherPorts.onSpeech(ByteBuffer.wrap(Bench.speech("C")));
            case "floor control" -> otherPorts.onFloorControl(ByteBuffer.wrap(FloorNotation.encode("B", "Release B")));
            default -> otherPorts.onDrained();
        }
        assertThat(radio.devices.user).containsExactly("taken", "plays B");
        assertThat(other.floor().state()).isEqualTo(START_STOP);
    }

    @Test
    void aDatagramMayHoldSeveralMessages() {
        ByteBuffer datagram = ByteBuffer.allocate(200)
                .put(FloorNotation.encode("B", "Taken B"))
                .put(FloorNotation.encode("B", "Idle"))
                .put(FloorNotation.encode("B", "Release B"));
        ports.onFloorControl(Wire.datagram(Wire.octets(datagram.flip())));
        assertThat(radio.devices.user).containsExactly("taken B", "talker released B", "idle");
        assertThat(radio.count("malformed-floor-control")).isZero();
    }

    @Test
    void badSpeechIsCountedAndChangesNothing() {
        for (String bad : List.of("00", "8060 0001 000003e8 80ff0080 f07c", "8061 0001 000003e8 80ff0080 f004"))
            ports.onSpeech(ByteBuffer.wrap(hex(bad)));
        ports.onDrained();
        assertThat(radio.count("malformed-speech")).isEqualTo(3);
        assertThat(radio.session.floor().state()).isEqualTo(SILENCE);
    }

    @Test
    void eachFrameOfAPacketIsPlayedAtItsOwnTime() {
        ports.onSpeech(ByteBuffer.wrap(hex("8061 0001 000003e8 80ff0080 f0fcfc7c")));
        ports.onDrained();
        assertThat(radio.devices.playedTimestamps).containsExactly(1000, 1320, 1640);
    }

    @Test
    void aBroadcastAndAGroupCallShareThePorts() {
        MediaSession broadcast = joinBroadcast();
        radio.receive(Setup.PORTS, "B: Taken B ssrc=B [A]", "B: RTP");
        assertThat(broadcast.floorStatus().stored()).isEmpty();
        radio.receive(Setup.PORTS, "C: Granted ssrc=C C [B]", "C: RTP", "D: Release D");
        assertThat(broadcast.floorStatus().stored()).containsOnly(Map.entry("current arbitrator", "0x00000002"));
        radio.give("C: Release C"); // with no indicator
        assertThat(broadcast.floor().state()).isEqualTo(SILENCE);
        assertThat(radio.session.floor().state()).isEqualTo(HAS_NO_PERMISSION);

        radio.after("B: Release B", "C: RTP");
        assertThat(broadcast.floor().state()).isEqualTo(SILENCE);
        assertThat(radio.session.floor().state()).isEqualTo(HAS_NO_PERMISSION);
    }

    @Test
    void whereTheBroadcastersGrantWasLostTheFirstUnknownVoiceIsTheBroadcast() {
        MediaSession broadcast = joinBroadcast();
        broadcast.setOnlyOtherTalker(FloorNotation.id("C"));
        radio.receive(Setup.PORTS, "C: RTP", "C: RTP");
        assertThat(radio.devices.user).containsExactly("taken C", "plays C", "plays C");
        assertThat(radio.session.floor().state()).isEqualTo(SILENCE);
        radio.give("B: RTP");
        assertThat(radio.session.floor().state()).isEqualTo(HAS_NO_PERMISSION);
    }

    @Test
    void aVoiceThatIsKnownToBeAnothersIsNotTheBroadcast() {
        radio.after("B: Request B [A]");
        MediaSession broadcast = joinBroadcast();
        broadcast.setOnlyOtherTalker(FloorNotation.id("C"));
        radio.give("B: RTP");
        assertThat(broadcast.floorStatus().stored()).isEmpty();
        assertThat(radio.session.floor().state()).isEqualTo(HAS_NO_PERMISSION);
    }

    @Test
    void aBroadcastWhoseTalkerNeverCameTakesNoLaterVoice() {
        MediaSession broadcast = joinBroadcast();
        radio.waitMs(4000).give("B: RTP");
        assertThat(broadcast.floor().state()).isEqualTo(SILENCE);
        assertThat(radio.session.floor().state()).isEqualTo(HAS_NO_PERMISSION);
    }

    @ParameterizedTest
    @ValueSource(strings = {"T203", "Floor Taken", "BROADCAST END"})
    void aBroadcasterWhoseReleaseWasLostIsHeardInTheGroupCallAfter(String sign) {
        MediaSession broadcast = joinBroadcast();
        radio.receive(Setup.PORTS, "C: Granted ssrc=C C [B]", "C: RTP");
        switch (sign) {
            case "T203" -> radio.waitMs(4000);
            case "Floor Taken" -> radio.give("C: Taken C ssrc=C [A]");
            default -> {
                radio.plane.forgetBroadcaster(Setup.PORTS, FloorNotation.id("C"));
                broadcast.close();
            }
        }
        for (int second = 0; second < 5; second++)
            radio.waitMs(second == 0 ? 0 : 1000).after().give("C: RTP");
        assertThat(radio.devices.user).contains("plays C");
        assertThat(radio.session.floor().state()).isEqualTo(HAS_NO_PERMISSION);
        assertThat(broadcast.floor().state()).isNotEqualTo(HAS_NO_PERMISSION);
    }

    @Test
    void theEndOfOneBroadcastDoesNotPutARefusedOneIntoTheGroupCall() throws IOException {
        radio.plane.shunBroadcastWhile(Setup.PORTS, () -> true);
        radio.give("C: Granted ssrc=C C [B]");
        radio.plane.forgetBroadcaster(Setup.PORTS, FloorNotation.id("B"));
        radio.give("C: RTP");
        assertThat(radio.session.floor().state()).isEqualTo(SILENCE);
    }

    @Test
    void aLongBroadcastStaysOneEvenFromTheLastToTakeTheGroupsFloor() {
        radio.after("C: Taken C ssrc=C [A]", "C: Release C [A]");
        MediaSession broadcast = joinBroadcast();
        radio.give("C: Granted ssrc=C C [B]");
        for (int packet = 0; packet < 3; packet++) radio.waitMs(3999).give("C: RTP");
        assertThat(broadcast.floor().state()).isEqualTo(HAS_NO_PERMISSION);
        assertThat(radio.session.floor().state()).isEqualTo(SILENCE);
    }

    @Test
    void aBroadcastThatIsAcceptedAfterItsFloorReleaseDoesNotTakeItsTalkersNextWords() {
        radio.after("C: Granted ssrc=C C [B]", "C: Release C [B]").waitMs(1000);
        joinBroadcast();
        radio.give("C: RTP");

        assertThat(radio.session.floor().state()).isEqualTo(HAS_NO_PERMISSION);
    }

    @Test
    void aBroadcastIsHeardWithNoGroupCall() {
        joinBroadcast();
        radio.after("call released").give("C: RTP");
        assertThat(radio.devices.user).containsExactly("taken", "plays C");
    }

    @Test
    void speechOutsideACallIsReportedUnlessItIsOfARefusedBroadcast() throws IOException {
        List<Boolean> reports = new ArrayList<>();
        radio.plane.keepListening(Setup.PORTS, Protection.NONE, reports::add);
        radio.after("call released", "C: Granted ssrc=C C [B]", "B: Taken B [A]", "C: RTP");
        radio.plane.shunBroadcastWhile(Setup.PORTS, () -> true);
        radio.after("C: RTP", "B: RTP");
        assertThat(reports).as("whether each is of a broadcast").containsExactly(true, false);
        assertThat(radio.count("discarded-speech")).isEqualTo(3);
    }

    @Property(seed = "1", tries = 1000)
    void malformedDatagramsAreCountedAndChangeNothingInAnyState(
            @ForAll FloorStateName state, @ForAll("damaged") byte[] octets) {
        Bench bench = new Setup().inState(state);
        MediaReceiver receiver = bench.devices.listening.get(Setup.PORTS);
        MachineStatus before = bench.session.floorStatus();
        receiver.onSpeech(Wire.datagram(octets));
        receiver.onDrained();
        if (bench.count("malformed-speech") == 1) assertUntouched(bench, before);

        before = bench.after().session.floorStatus();
        receiver.onFloorControl(Wire.datagram(octets));
        if (new FloorMessage().wrap(ByteBuffer.wrap(octets), 0) == FloorMessage.MALFORMED) {
            assertThat(bench.count("malformed-floor-control")).isEqualTo(1);
            assertUntouched(bench, before);
        }
    }

    private static void assertUntouched(Bench bench, MachineStatus before) {
        assertThat(bench.session.floorStatus()).isEqualTo(before);
        assertThat(bench.devices.datagrams).isEmpty();
        assertThat(bench.devices.user).isEmpty();
    }

    @Provide
    Arbitrary<byte[]> damaged() {
        Stream<byte[]> floor = Stream.of(
                        "Granted 30s ssrc=A prio=1 A size=1 C#1/0 [AF]",
                        "Taken party=B B ssrc=B",
                        "Deny cause=1 A",
                        "Release B [A]",
                        "PositionInfo B A#1/0")
                .map(message -> FloorNotation.encode("B", message));
        return Wire.damaged(Stream.concat(floor, Stream.of(Bench.speech("B"))).toList());
    }

    private MediaSession joinBroadcast() {
        MediaSession broadcast = radio.open(CallKind.BROADCAST, "fire", Setup.PORTS);
        broadcast.startFloorAsTerminator();
        return broadcast;
    }
}
