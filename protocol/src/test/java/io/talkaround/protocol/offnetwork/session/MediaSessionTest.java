package io.talkaround.protocol.offnetwork.session;

import static io.talkaround.protocol.offnetwork.floor.FloorStateName.HAS_NO_PERMISSION;
import static io.talkaround.protocol.offnetwork.floor.FloorStateName.HAS_PERMISSION;
import static io.talkaround.protocol.offnetwork.floor.FloorStateName.SILENCE;
import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.protocol.common.CallType;
import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.common.MediaAddress;
import io.talkaround.protocol.config.Profile;
import io.talkaround.protocol.config.Speech;
import io.talkaround.protocol.floorbench.Bench;
import io.talkaround.protocol.floorbench.Devices;
import io.talkaround.protocol.floorbench.FloorNotation;
import io.talkaround.protocol.floorbench.Setup;
import io.talkaround.protocol.media.floormessage.FloorMessage;
import io.talkaround.protocol.media.floormessage.FloorMessageType;
import io.talkaround.protocol.media.floormessage.FloorWriter;
import io.talkaround.protocol.media.rtp.AmrFormat;
import io.talkaround.protocol.media.sdp.SessionDescription;
import io.talkaround.protocol.offnetwork.floor.FloorStateName;
import io.talkaround.protocol.time.Timers;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class MediaSessionTest {
    private static final AmrFormat FORMAT = new AmrFormat(97, true, 1, AmrFormat.ALL_MODES);
    private static final SessionDescription OWN =
            new SessionDescription(new MediaAddress(Setup.address("192.0.2.1"), 5000, 5002), FORMAT, false, false);

    private final Bench radio = new Setup().bench();
    private final MediaSession session = radio.session;

    @Test
    void movesToOtherPortsAndSendsAsThePeerWants() {
        MediaAddress peer = new MediaAddress(Setup.address("192.0.2.2"), 6000, 6002);
        assertThat(session.modeNearest(Speech.DEFAULTS.mode())).isEqualTo(2);
        assertThat(session.open(
                        OWN,
                        new SessionDescription(peer, new AmrFormat(99, true, 1, 0b11), false, false),
                        FloorRules.NONE))
                .isTrue();
        assertThat(radio.devices.listening).containsOnlyKeys(OWN.media());
        assertThat(session.modeNearest(Speech.DEFAULTS.mode())).isEqualTo(1);

        session.setType(CallType.EMERGENCY);
        radio.give("originates");
        radio.waitMs(1000).give("speaks");
        assertThat(radio.devices.datagrams)
                .extracting(Devices.Datagram::to)
                .containsExactly(peer.floor(), peer.speech());
        assertThat(radio.devices.datagrams).extracting(Devices.Datagram::type).containsOnly(CallType.EMERGENCY);
        assertThat(radio.devices.datagrams.get(1).bytes().get(1))
                .as("marker and payload type")
                .isEqualTo((byte) (0x80 + 99));

        session.close();
        assertThat(radio.devices.listening).isEmpty();
        assertThat(radio.devices.microphone).endsWith("close");
        assertThat(session.modeNearest(Speech.DEFAULTS.mode())).isEqualTo(2);
        assertThat(session.open(OWN, OWN, FloorRules.NONE)).isTrue();
        assertThat(radio.devices.listening).containsOnlyKeys(OWN.media());
    }

    @Test
    void portsThatCannotBeHadAreReportedAndTheOldOnesKept() {
        radio.devices.inUse.add(OWN.media());
        assertThat(session.open(OWN, OWN, FloorRules.NONE)).isFalse();
        assertThat(radio.devices.user).containsExactly("fault port in use");
        assertThat(radio.devices.listening).containsOnlyKeys(Setup.PORTS);
    }

    @Test
    void nothingIsTakenInBeforeFloorControlStarts() {
        radio.receive(Setup.PORTS, "B: Taken B", "B: RTP");
        assertThat(radio.devices.user).isEmpty();
        assertThat(radio.count("discarded-speech")).isEqualTo(1);
    }

    @Test
    void speechThatStartsFloorControlIsPlayed() {
        session.whenSpeechComesBeforeTheFloorStarts(session::startFloorAsTerminator);
        radio.receive(Setup.PORTS, "B: RTP", "B: RTP");
        assertThat(radio.devices.user).containsExactly("idle", "taken", "plays B", "plays B");
    }

    @Test
    void callControlLearnsOfEachStateOfTheFloor() {
        List<FloorStateName> seen = new ArrayList<>();
        session.whenFloorSettles(() -> seen.add(session.floor().state()));
        radio.after("joins", "B: RTP", "B: Release B", "originates");
        assertThat(seen).containsExactly(SILENCE, HAS_NO_PERMISSION, SILENCE, HAS_PERMISSION);
    }

    @Test
    void closingLeavesNoTimerAndNoAnnouncementBehind() {
        session.startFloorAsOriginator();
        session.close();
        assertThat(radio.parts.timers().nextDeadlineNs()).isEqualTo(Timers.NEVER);

        Bench upgrading = new Setup().inState(HAS_NO_PERMISSION).after("upgrades", "call released");
        assertThat(upgrading.parts.timers().nextDeadlineNs()).isEqualTo(Timers.NEVER);
        upgrading.give("joins");
        assertThat(upgrading.devices.sent).isEmpty();
    }

    @Test
    void anAnsweredUpgradeIsNotAnnouncedAgainByItsTimer() {
        Bench upgrading = new Setup().inState(HAS_NO_PERMISSION).after("upgrades", "B: Granted ssrc=A A");
        assertThat(upgrading.waitMs(1000).devices.sent).doesNotContain("announcement");
    }

    @Test
    void aFloorThatWasTakenUpLateIsNotReleasedAsUnused() {
        session.startFloorAsOriginator();
        radio.waitMs(2999).after().transmitter.holdFor(session, false);
        assertThat(radio.waitMs(5000).devices.sent).isEmpty();
    }

    @Test
    void theLast32TalkersAreKnownByName() {
        TalkerNames names = new TalkerNames();
        assertThat(names.of(0)).isNull();
        FloorMessage message = new FloorMessage();
        for (int ssrc :
                IntStream.concat(IntStream.of(0, 0), IntStream.range(0, 33)).toArray()) {
            assertThat(message.wrap(
                            new FloorWriter()
                                    .begin(FloorMessageType.REQUEST, ssrc)
                                    .userId(McpttId.of("sip:" + ssrc))
                                    .end(),
                            0))
                    .isPositive();
            names.learn(message);
            if (ssrc == 31) assertThat(names.of(0)).hasToString("sip:0");
        }
        assertThat(names.of(0)).isNull();
        for (int ssrc = 1; ssrc <= 32; ssrc++) assertThat(names.of(ssrc)).hasToString("sip:" + ssrc);
    }

    @Test
    void aPrivatePeerHasThePriorityThatAGroupGivesIt() {
        Profile profile = new Setup().ownPriority(5).profile("A");
        FloorRules rules = FloorRules.ofPrivateCall(profile, FloorNotation.id("B"), true);
        assertThat(rules).isEqualTo(new FloorRules(1, Map.of(FloorNotation.id("A"), 5, FloorNotation.id("B"), 12), 0));
        assertThat(FloorRules.ofPrivateCall(profile, FloorNotation.id("B"), false))
                .isEqualTo(rules.withoutQueue());
        FloorRules stranger = FloorRules.ofPrivateCall(profile, FloorNotation.id("E"), false);
        assertThat(stranger.priorityOf(FloorNotation.id("E"))).isZero();
    }
}
