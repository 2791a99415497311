package io.talkaround.protocol.security.srtp;

import static io.talkaround.protocol.security.srtp.Protection.Stream.FLOOR_CONTROL;
import static io.talkaround.protocol.security.srtp.Protection.Stream.SPEECH;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.common.MediaAddress;
import io.talkaround.protocol.common.Octets;
import io.talkaround.protocol.config.Group;
import io.talkaround.protocol.config.Timing;
import io.talkaround.protocol.host.Host;
import io.talkaround.protocol.host.Tally;
import io.talkaround.protocol.security.keys.HeldKeys;
import io.talkaround.protocol.security.keys.IMessage;
import io.talkaround.protocol.security.keys.KeyHolder;
import io.talkaround.protocol.security.keys.Outcome;
import io.talkaround.protocol.security.keys.Purpose;
import io.talkaround.protocol.security.keys.TrafficKey;
import io.talkaround.protocol.time.Timers;
import java.net.InetAddress;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class SecurityTest {
    private static final long NOW = 1_800_000_000;
    private static final McpttId FIRE = McpttId.of("sip:fire@x.org");
    private static final Group GROUP = group(FIRE);
    private static final byte[] CLEAR = HexFormat.of().parseHex("8061000100000000000000aa0102030405060708");

    private final Random random = new Random(6);
    private final TrafficKey gmk = TrafficKey.create(Purpose.GMK, random);
    private final Radio ann = new Radio("ann"), bob = new Radio("bob");

    private static Group group(McpttId id) {
        return new Group(
                "fire",
                id,
                new MediaAddress(InetAddress.getLoopbackAddress(), 2, 4),
                false,
                1,
                false,
                List.of(),
                0,
                Set.of(),
                true);
    }

    /** Its I_MESSAGEs are stand-ins: the keys package tests the real ones. */
    private final class Radio implements KeyHolder {
        final McpttId id;
        final Tally tally = new Tally();
        final Timers timers = new Timers(Timing.DEFAULTS);
        final List<String> faults = new ArrayList<>();
        final Security security;
        final Protection fire;
        HeldKeys held = HeldKeys.NONE.with(FIRE, gmk);
        TrafficKey csk;

        Radio(String name) {
            id = McpttId.of("sip:" + name + "@x.org");
            Host host = new Host(null, null, null, () -> NOW, random, () -> null);
            security =
                    new Security(host, new Vault(this, new JdkGcm(), new Counting(1)), id, timers, tally, faults::add);
            fire = security.of(GROUP);
        }

        void hold(HeldKeys keys) {
            held = keys;
            security.onKeysChanged();
        }

        @Override
        public HeldKeys held() {
            return held;
        }

        @Override
        public TrafficKey serverKey() {
            return csk;
        }

        @Override
        public TrafficKey newKey(Purpose purpose) {
            return TrafficKey.create(purpose, random);
        }

        @Override
        public void seal(TrafficKey key, String responder, Outcome<Octets> outcome) {
            outcome.done(key.secret());
        }

        @Override
        public void open(Octets message, Purpose purpose, String initiator, Outcome<IMessage.Opened> outcome) {
            outcome.refused("No.");
        }
    }

    private static byte[] sent(Protection by, Protection.Stream stream) {
        ByteBuffer datagram = by.protect(stream, ByteBuffer.wrap(CLEAR));
        if (datagram == null) return null;
        byte[] bytes = new byte[datagram.remaining()];
        datagram.get(bytes);
        return bytes;
    }

    private static boolean opens(Protection at, Protection.Stream stream, byte[] datagram) {
        return at.open(stream, ByteBuffer.wrap(datagram)) != null;
    }

    @ParameterizedTest
    @EnumSource
    void aGroupPacketGrowsBy28OctetsAndOpensOnceForOthersAndNeverForItsSender(Protection.Stream stream) {
        byte[] datagram = sent(ann.fire, stream);
        assertThat(datagram).hasSize(CLEAR.length + 28);
        assertThat(List.of(
                        opens(bob.fire, stream, datagram),
                        opens(bob.fire, stream, datagram),
                        opens(ann.fire, stream, datagram),
                        opens(bob.fire, stream, CLEAR)))
                .containsExactly(true, false, false, false);
    }

    @Test
    void noIndexComesTwiceInTwoGroupsOfOneKeyOrAfterTheKeyIsWipedAndLoaded() {
        McpttId medic = McpttId.of("sip:medic@x.org");
        HeldKeys both = ann.held.with(medic, gmk);
        Set<String> seen = new HashSet<>();
        for (int round = 0; round < 3; round++) {
            ann.hold(both);
            for (Protection call : List.of(ann.fire, ann.security.of(group(medic)))) {
                for (Protection.Stream stream : Protection.Stream.values())
                    assertThat(seen.add(HexFormat.of().formatHex(sent(call, stream))))
                            .isTrue();
            }
            ann.hold(HeldKeys.NONE);
        }
    }

    @Test
    void anExpiredKeyStopsTheTalkerAndSaysSo() {
        byte[] before = sent(ann.fire, SPEECH);
        ann.hold(HeldKeys.NONE.with(FIRE, gmk.valid(0, NOW)));
        bob.hold(ann.held);
        assertThatThrownBy(ann.fire::require).hasMessageContaining("expired at 2027-01-15");
        assertThat(Arrays.asList(sent(ann.fire, SPEECH), sent(ann.fire, FLOOR_CONTROL)))
                .containsOnlyNulls();
        assertThat(ann.faults).singleElement().asString().startsWith("Nothing is being sent.");
        assertThat(bob.security.admits(GROUP, true)).isFalse();
        assertThat(opens(bob.fire, SPEECH, before)).isTrue();
    }

    @Test
    void theNewestKeyIsTalkedUnderAndARevokedOneOpensNothing() {
        byte[] underOld = sent(ann.fire, SPEECH);
        ann.hold(ann.held.with(FIRE, TrafficKey.create(Purpose.GMK, random).valid(NOW, 0)));
        ann.timers.setTime(Duration.ofMinutes(5).toNanos());
        assertThat(opens(bob.fire, SPEECH, sent(ann.fire, SPEECH))).isFalse();
        assertThat(bob.faults).singleElement().asString().contains("a key that this radio lacks");
        bob.hold(ann.held.with(
                FIRE, new TrafficKey(gmk.id(), gmk.secret(), gmk.rand(), 0, 0, 1, TrafficKey.Status.REVOKED)));
        assertThat(opens(bob.fire, SPEECH, sent(ann.fire, SPEECH))).isTrue();
        assertThat(opens(bob.fire, SPEECH, underOld)).isFalse();
    }

    @Test
    void aGroupThatIsTalkingStaysUnderTheKeyThatAllOfItHas() {
        HeldKeys renewed =
                ann.held.with(FIRE, TrafficKey.create(Purpose.GMK, random).valid(NOW, 0));
        assertThat(opens(bob.fire, SPEECH, sent(ann.fire, SPEECH))).isTrue();
        ann.hold(renewed);
        assertThat(opens(bob.fire, SPEECH, sent(ann.fire, SPEECH)))
                .as("in the same burst")
                .isTrue();

        ann.timers.setTime(Duration.ofHours(1).toNanos());
        assertThat(opens(bob.fire, SPEECH, sent(ann.fire, SPEECH)))
                .as("after a long silence")
                .isFalse();
        assertThat(opens(ann.fire, SPEECH, sent(bob.fire, SPEECH))).isTrue();
        assertThat(opens(bob.fire, SPEECH, sent(ann.fire, SPEECH)))
                .as("in answer")
                .isTrue();

        ann.hold(renewed.with(FIRE, gmk.revoked()));
        assertThat(opens(bob.fire, SPEECH, sent(ann.fire, SPEECH)))
                .as("once revoked")
                .isFalse();
    }

    @Test
    void aShortMkiOpensOnceTheServerHasNamedTheTalker() {
        byte[] whole = sent(ann.fire, SPEECH);
        byte[] shortened = Arrays.copyOf(whole, whole.length - 4);
        System.arraycopy(whole, whole.length - 4, shortened, whole.length - 8, 4);
        assertThat(opens(bob.fire, SPEECH, shortened)).isFalse();
        bob.fire.expect(ann.id);
        assertThat(opens(bob.fire, SPEECH, shortened)).isTrue();
    }

    @Test
    void forgedTalkersCostFewDerivationsAndDoNotShutOutAKnownOne() {
        assertThat(opens(bob.fire, SPEECH, sent(ann.fire, SPEECH))).isTrue();
        byte[] forged = sent(ann.fire, SPEECH);
        for (int i = 0; i < 2000; i++) {
            ByteBuffer.wrap(forged).putInt(forged.length - 8, i);
            assertThat(opens(bob.fire, SPEECH, forged)).isFalse();
        }
        assertThat(bob.tally.counts().get("unauthentic-media")).isLessThanOrEqualTo(TalkerContexts.MAX_TALKERS);
        assertThat(opens(bob.fire, SPEECH, sent(ann.fire, SPEECH))).isTrue();
    }

    @Test
    void floorControlFollowsANewCskAndStillOpensUnderTheOneBefore() {
        Protection radio = ann.security.withServer(ann.fire), server = bob.security.withServer(bob.fire);
        assertThat(sent(radio, FLOOR_CONTROL)).isNull();
        ann.csk = bob.csk = TrafficKey.create(Purpose.CSK, random);
        assertThat(sent(server, FLOOR_CONTROL)).hasSize(CLEAR.length + 24);
        assertThat(opens(radio, FLOOR_CONTROL, sent(server, FLOOR_CONTROL))).isTrue();
        byte[] onItsWay = sent(server, FLOOR_CONTROL);
        ann.csk = bob.csk = TrafficKey.create(Purpose.CSK, random);
        assertThat(opens(radio, FLOOR_CONTROL, onItsWay)).isTrue();
        assertThat(opens(radio, FLOOR_CONTROL, sent(server, FLOOR_CONTROL))).isTrue();
        assertThat(opens(radio, FLOOR_CONTROL, sent(bob.fire, FLOOR_CONTROL))).isFalse();
    }

    @Test
    void aPrivateCallAdds20OctetsDoesNotHearItselfAndEndsWithAWipe() {
        List<Protection> made = new ArrayList<>();
        ann.security.offerPck(bob.id, Outcome.of(offer -> made.add(offer.protection()), ann.faults::add));
        byte[] datagram = sent(made.get(0), SPEECH);
        assertThat(datagram).hasSize(CLEAR.length + 20);
        assertThat(opens(made.get(0), SPEECH, datagram)).isFalse();
        ann.hold(HeldKeys.NONE);
        assertThat(sent(made.get(0), SPEECH)).isNull();
    }
}
