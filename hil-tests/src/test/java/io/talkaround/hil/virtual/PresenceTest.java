package io.talkaround.hil.virtual;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.hil.virtual.Crowd.Member;
import io.talkaround.protocol.client.Neighbour;
import io.talkaround.protocol.common.AlertCause;
import io.talkaround.protocol.common.Charge;
import io.talkaround.protocol.common.IpLiteral;
import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.common.MediaAddress;
import io.talkaround.protocol.common.Position;
import io.talkaround.protocol.common.Refusal;
import io.talkaround.protocol.config.Group;
import io.talkaround.protocol.config.Permission;
import io.talkaround.protocol.config.PresenceRules;
import io.talkaround.protocol.config.PresenceRules.Sharing;
import io.talkaround.protocol.offnetwork.presence.Standing;
import io.talkaround.protocol.security.keys.HeldKeys;
import io.talkaround.protocol.security.keys.Purpose;
import io.talkaround.protocol.security.keys.TrafficKey;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PresenceTest {
    private static final PresenceRules USUAL = PresenceRules.DEFAULTS;
    private static final Group CLEAR = group("sip:fire@x", 1, false), KEYED = group("sip:command@x", 2, true);
    private static final Standing HURT = new Standing(
            new Charge(Charge.Level.LOW, 3450), new Position(-33.8567844, 151.2152967), 40, AlertCause.MAN_DOWN);
    private static final String NOBODY = "NOBODY_IN_RANGE";

    private final Crowd crowd =
            new Crowd(HeldKeys.NONE.with(KEYED.id(), TrafficKey.create(Purpose.GMK, new Random(1))), 1_800_000_000);

    static Group group(String id, int number, boolean srtp) {
        MediaAddress media =
                new MediaAddress(IpLiteral.parse("239.255.1." + number).orElseThrow(), 4000, 4002);
        return new Group(
                "g" + number, McpttId.of(id), media, false, 8, true, List.of(), 0, Permission.ofGroups(), srtp);
    }

    private Member add(String name, PresenceRules rules, Group... groups) {
        return crowd.add("sip:" + name + "@x", List.of(groups), rules);
    }

    private static List<Neighbour> near(Member member) {
        return member.client().view().inRange();
    }

    private List<Crowd.Sent> sentBy(Member member) {
        return crowd.sent.stream().filter(each -> each.by() == member).toList();
    }

    private List<String> press(Member member) throws Refusal {
        member.told.clear();
        member.client().pressPtt();
        crowd.run(ofSeconds(1));
        member.radio.speak(false);
        member.client().releasePtt();
        member.radio.finishRecording();
        crowd.run(ofSeconds(1));
        assertThat(member.told).contains("FLOOR_GRANTED");
        return member.told;
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aRadioComesGoesAndSaysGoodbye(boolean keyed) throws Refusal {
        Group group = keyed ? KEYED : CLEAR;
        Member ann = add("ann", USUAL, group);
        crowd.run(ofSeconds(10));
        assertThat(press(ann)).containsOnlyOnce(NOBODY);
        Member bob = add("bob", USUAL, group);
        crowd.run(ofSeconds(1));
        assertThat(ann.told).endsWith("IN_RANGE sip:bob@x");
        assertThat(bob.told).as("a newcomer is answered at once").contains("IN_RANGE sip:ann@x");
        assertThat(press(ann)).doesNotContain(NOBODY);

        bob.inRange = false;
        crowd.run(ofSeconds(70));
        assertThat(near(ann)).as("after two lost reports").hasSize(1);
        crowd.run(ofSeconds(36));
        assertThat(ann.told).endsWith("OUT_OF_RANGE sip:bob@x");
        assertThat(press(ann)).contains(NOBODY);

        bob.inRange = true;
        assertThat(press(ann)).as("a press finds who has come back").doesNotContain(NOBODY);
        bob.client().switchOff();
        crowd.run(ofMillis(1));
        assertThat(near(ann)).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"true, PROTECTED, false, true", "false, ALWAYS, true, true", "true, NEVER, false, false"})
    void batteryAndPositionGoOnlyWhereAllowed(boolean battery, Sharing sharing, boolean inClear, boolean underKey) {
        add("ann", new PresenceRules(ofSeconds(30), battery, sharing), CLEAR, KEYED).standing = HURT;
        Member bob = add("bob", USUAL, CLEAR), cat = add("cat", USUAL, KEYED), dan = add("dan", USUAL, CLEAR, KEYED);
        crowd.run(ofMinutes(2));
        assertThat(near(bob).get(0).position()).isEqualTo(inClear ? HURT.position() : null);
        assertThat(near(cat).get(0).position()).isEqualTo(underKey ? HURT.position() : null);
        Neighbour ann = near(dan).get(0);
        assertThat(ann.position()).isEqualTo(underKey ? HURT.position() : null);
        assertThat(ann.groups()).containsExactlyInAnyOrder("g1", "g2");
        assertThat(ann.battery()).isEqualTo(battery ? HURT.battery() : Charge.UNKNOWN);
        assertThat(ann.distress()).isEqualTo(AlertCause.MAN_DOWN);
        if (underKey) assertThat(ann.heardNs() - ann.positionNs()).isEqualTo(40_000_000_000L);
    }

    /** Laid out from RFC 3550 and the table in docs/presence.md. The two CRCs are zlib's. */
    @Test
    void theFormatIsTheManualsAndNoDamageToItDoesHarm() {
        Member ann = add("ann", USUAL, CLEAR);
        byte[] report = HexFormat.of()
                .parseHex("80c9000100000007" + "81ca000400000007" + "01097369703a626f62407800"
                        + "81cc000a00000007544b5052" + "c5752432c5752432" + "00000000" + "00007530" + "02030d7a"
                        + "ebd1dd5c" + "5a219f87" + "00000028");
        ann.hear(toGroup(report));
        assertThat(near(ann))
                .containsExactly(new Neighbour(
                        McpttId.of("sip:bob@x"),
                        List.of("g1"),
                        0,
                        HURT.battery(),
                        HURT.position(),
                        -40_000_000_000L,
                        AlertCause.MAN_DOWN));
        Random random = new Random(2);
        for (int i = 0; i < 20_000; i++) {
            byte[] damaged = Arrays.copyOf(report, i % 4 == 0 ? random.nextInt(90) + 1 : report.length);
            for (int n = 0; n < 3; n++) damaged[random.nextInt(damaged.length)] = (byte) random.nextInt();
            ann.hear(toGroup(damaged));
            if (i % 100 == 0) crowd.run(ofSeconds(1));
        }
        for (int i = 0; i < 1000; i++) {
            System.arraycopy("%03d".formatted(i).getBytes(UTF_8), 0, report, 22, 3);
            ann.hear(toGroup(report));
        }
        assertThat(near(ann)).hasSize(512);
        assertThat(ann.client().counters().get("over-limit")).isPositive();
    }

    private static Datagram toGroup(byte[] octets) {
        return new Datagram(
                Datagram.Channel.FLOOR_CONTROL,
                CLEAR.media().address(),
                CLEAR.media().floor(),
                ByteBuffer.wrap(octets));
    }

    @Test
    void aRadioWithoutPresenceSendsNothingAndItsTrafficIsEvidence() throws Refusal {
        Member ann = add("ann", USUAL, CLEAR), old = add("old", null, CLEAR);
        Member cat = add("cat", USUAL, KEYED), keyedOld = add("dan", null, KEYED);
        crowd.run(ofMinutes(2));
        assertThat(sentBy(old)).isEmpty();
        assertThat(old.told).isEmpty();
        assertThat(old.client().view().hasPresence()).isFalse();
        assertThat(press(ann)).contains("IN_RANGE sip:old@x").doesNotContain(NOBODY);
        assertThat(press(cat)).as("an acceptance can be forged").doesNotContain("IN_RANGE sip:dan@x", NOBODY);
        assertThat(press(keyedOld)).doesNotContain(NOBODY);
        assertThat(cat.told).contains("IN_RANGE sip:dan@x");
    }

    @Test
    void aRecordingKeepsNobodyInRangeEvenWhereItWasNeverHeard() {
        Member ann = add("ann", USUAL, KEYED), bob = add("bob", USUAL, KEYED);
        crowd.run(ofMinutes(2));
        bob.inRange = false;
        crowd.run(ofMinutes(10));
        List<Crowd.Sent> recording = sentBy(bob);
        assertThat(recording.stream().map(each -> indexOf(each.datagram()))).doesNotHaveDuplicates();
        Member clockless = add("cat", USUAL, KEYED);
        clockless.clockErrorSeconds = -1_700_000_000;
        crowd.run(ofSeconds(20));
        ann.told.clear();
        for (Crowd.Sent each : recording) {
            ann.hear(each.datagram());
            clockless.hear(each.datagram());
            crowd.run(ofSeconds(30));
        }
        assertThat(ann.told).isEmpty();
        assertThat(clockless.told).containsExactly("IN_RANGE sip:ann@x");
        assertThat(ann.client().counters().get("replayed-media")).isGreaterThanOrEqualTo(recording.size());
    }

    private static int indexOf(Datagram srtcp) {
        return srtcp.payload().getInt(srtcp.payload().limit() - 12);
    }

    @ParameterizedTest
    @ValueSource(longs = {-1_700_000_000, -60, 60, 1_000_000_000})
    void aWrongClockHidesNobody(long errorSeconds) {
        Member ann = add("ann", USUAL, KEYED);
        crowd.run(ofSeconds(5));
        Member bob = add("bob", USUAL, KEYED);
        bob.clockErrorSeconds = errorSeconds;
        crowd.run(ofSeconds(2));
        assertThat(near(ann)).hasSize(1);
        assertThat(near(bob)).hasSize(1);
        ann.clockErrorSeconds = 86_400; // as when GNSS sets it
        crowd.run(ofMinutes(10));
        assertThat(ann.told).hasSize(1);
        assertThat(bob.told).hasSize(1);
    }

    @Test
    void anotherGroupOnTheSamePortsIsNotInRangeAndOneThatDiffersInCaseIsAFault() throws Refusal {
        Member ann = add("ann", USUAL, CLEAR), plain = add("old", null, CLEAR);
        add("bob", USUAL, group("sip:water@x", 1, false));
        crowd.run(ofSeconds(5));
        assertThat(ann.told).isEmpty();
        Member cat = add("cat", USUAL, group("sip:Fire@x", 1, false));
        crowd.run(ofMinutes(2));
        assertThat(ann.told).singleElement().asString().contains("FAULT", "sip:fire@x only in letter case");
        assertThat(press(cat)).contains(NOBODY);
        assertThat(plain.told).singleElement().asString().contains("FAULT", "sip:Fire@x, which differs");
    }

    @Test
    void aRadioWithoutItsKeySendsNothingAndDoesNotComplain() {
        Member ann = add("ann", USUAL, group("sip:keyless@x", 3, true));
        crowd.run(ofMinutes(2));
        assertThat(crowd.sent).isEmpty();
        assertThat(ann.told).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"100, 1", "3600000, 1", "30000, 2"})
    void twoHundredRadiosKeepToTheirBitRateAndLoseNobody(long everyMs, int groups) {
        PresenceRules rules = new PresenceRules(ofMillis(everyMs), true, Sharing.ALWAYS);
        Group[] all = IntStream.range(0, groups)
                .mapToObj(i -> group("sip:g" + i + "@x", 10 + i, false))
                .toArray(Group[]::new);
        List<Member> members = new ArrayList<>();
        for (int i = 0; i < 200; i++) {
            members.add(add("radio-" + i, rules, all));
            members.get(i).standing = HURT;
            if (i == 198) crowd.run(ofSeconds(50L * groups));
        }
        crowd.run(ofSeconds(50L * groups));
        assertThat(crowd.peakKilobitsPerSecond(Duration.ZERO, ofSeconds(10))).isBetween(5.0, 20.0);
        assertThat(members).allSatisfy(member -> assertThat(member.told).hasSize(199));
    }

    @Test
    void radiosThatCannotHearEachOtherKeepToItToo() {
        PresenceRules eager = new PresenceRules(ofSeconds(1), true, Sharing.ALWAYS);
        Member ann = add("ann", eager, KEYED), bob = add("bob", eager, KEYED);
        ann.standing = bob.standing = HURT;
        crowd.run(ofMinutes(2));
        assertThat(sentBy(ann)).hasSizeBetween(110, 130);
        crowd.run(ofMinutes(30));
        assertThat(100 * crowd.peakKilobitsPerSecond(ofMinutes(10), ofMinutes(10)))
                .isBetween(15.0, 20.0);
        assertThat(ann.told).hasSize(1);
    }
}
