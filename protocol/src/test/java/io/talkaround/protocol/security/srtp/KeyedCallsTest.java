package io.talkaround.protocol.security.srtp;

import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.protocol.client.Parts;
import io.talkaround.protocol.common.CallType;
import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.common.MediaAddress;
import io.talkaround.protocol.common.Octets;
import io.talkaround.protocol.common.Refusal;
import io.talkaround.protocol.config.Group;
import io.talkaround.protocol.config.Member;
import io.talkaround.protocol.config.Permission;
import io.talkaround.protocol.config.PrivateCalls;
import io.talkaround.protocol.config.Profile;
import io.talkaround.protocol.config.Speech;
import io.talkaround.protocol.config.Timing;
import io.talkaround.protocol.config.User;
import io.talkaround.protocol.floorbench.Devices;
import io.talkaround.protocol.floorbench.Setup;
import io.talkaround.protocol.fuzz.Corpus;
import io.talkaround.protocol.host.Event;
import io.talkaround.protocol.host.Host;
import io.talkaround.protocol.host.Link;
import io.talkaround.protocol.host.MediaReceiver;
import io.talkaround.protocol.host.Notice;
import io.talkaround.protocol.offnetwork.OffNetworkClient;
import io.talkaround.protocol.security.keys.HeldKeys;
import io.talkaround.protocol.security.keys.IMessage;
import io.talkaround.protocol.security.keys.IdentityKeys;
import io.talkaround.protocol.security.keys.KeyHolder;
import io.talkaround.protocol.security.keys.Kms;
import io.talkaround.protocol.security.keys.Outcome;
import io.talkaround.protocol.security.keys.Purpose;
import io.talkaround.protocol.security.keys.TrafficKey;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Random;
import java.util.Set;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

/** Off-network call control while keys are being made and opened, in virtual time. The test decides when the worker is done. */
class KeyedCallsTest {
    private static final Random RANDOM = new Random(7);
    private static final McpttId FIRE = McpttId.of("sip:fire@x");
    private static final Kms KMS = Kms.create("kms", 1L << 40, RANDOM);
    private static final TrafficKey GMK = TrafficKey.create(Purpose.GMK, RANDOM);

    private final Map<Octets, TrafficKey> messages = new HashMap<>();
    private final List<Radio> radios = new ArrayList<>();
    private final Radio ann = new Radio("ann", 1), bob = new Radio("bob", 2), cat = new Radio("cat", 3);
    private long nowNs;

    /** Its I_MESSAGEs are stand-ins, and it has no media. */
    private final class Radio implements KeyHolder {
        final McpttId id;
        final InetAddress address;
        final Devices devices = new Devices();
        final List<String> told = new ArrayList<>();
        final Queue<Runnable> worker = new ArrayDeque<>(), inbox = new ArrayDeque<>();
        final HeldKeys held;
        final OffNetworkClient client;
        boolean fails;

        Radio(String name, int host) {
            id = McpttId.of("sip:" + name + "@x");
            address = Setup.address("192.0.2." + host);
            held = HeldKeys.NONE
                    .with(KMS.domain(), List.of(new IdentityKeys(id.toString(), 0, null, null, null)))
                    .with(FIRE, GMK);
            List<Member> members = List.of(new Member(McpttId.of("sip:bob@x"), 0, Setup.address("192.0.2.2")));
            Group group =
                    new Group("fire", FIRE, Setup.PORTS, false, 1, false, members, 0, Permission.ofGroups(), true);
            Profile profile = new Profile(
                    new User(id, 0, "x", EnumSet.allOf(Permission.class), Set.of()),
                    List.of(group),
                    255,
                    new PrivateCalls(8810, 8812, false, false, false, true),
                    Speech.DEFAULTS,
                    Timing.DEFAULTS);
            Consumer<Notice> user = notice ->
                    told.add(notice.event() + (notice.event() == Event.CALL_ENDED ? " " + notice.text() : ""));
            try {
                Host around = new Host(devices, devices, user, () -> 0, RANDOM, () -> null);
                Vault vault = new Vault(this, new JdkGcm(), new Counting(1));
                client = new OffNetworkClient(Parts.of(profile, around, vault, mode -> {}), link(), host);
            } catch (IOException impossible) {
                throw new AssertionError(impossible);
            }
            radios.add(this);
        }

        private Link link() {
            return new Link() {
                @Override
                public InetAddress address() {
                    return address;
                }

                @Override
                public void sendCallControl(InetSocketAddress to, ByteBuffer message, CallType type) {
                    byte[] octets = Corpus.bytes(message);
                    for (Radio other : radios) {
                        if (to.getAddress().isMulticastAddress()
                                ? !other.id.equals(id)
                                : other.address.equals(to.getAddress()))
                            other.inbox.add(() -> other.client.onCallControl(ByteBuffer.wrap(octets), address));
                    }
                }

                @Override
                public void sendFloorControl(InetSocketAddress to, ByteBuffer message, CallType type) {}

                @Override
                public void sendSpeech(InetSocketAddress to, ByteBuffer packet, CallType type) {}

                @Override
                public void listen(MediaAddress at, MediaReceiver receiver) {}

                @Override
                public void stopListening(MediaAddress at) {}
            };
        }

        @Override
        public HeldKeys held() {
            return held;
        }

        @Override
        public TrafficKey serverKey() {
            return null;
        }

        @Override
        public TrafficKey newKey(Purpose purpose) {
            return TrafficKey.create(purpose, RANDOM);
        }

        @Override
        public void seal(TrafficKey key, String responder, Outcome<Octets> outcome) {
            messages.put(key.rand(), key);
            worker.add(fails ? () -> outcome.refused("No.") : () -> outcome.done(key.rand()));
        }

        @Override
        public void open(Octets message, Purpose purpose, String initiator, Outcome<IMessage.Opened> outcome) {
            worker.add(
                    fails
                            ? () -> outcome.refused("No.")
                            : () -> outcome.done(new IMessage.Opened(messages.get(message), List.of())));
        }

        void finishesItsKeyAfter(int ms) {
            pass(ms);
            assertThat(worker).hasSize(1);
            worker.remove().run();
            pass(1);
        }

        void callsBob() throws Refusal {
            client.callPrivate(bob.id);
            finishesItsKeyAfter(50);
        }
    }

    private void pass(int ms) {
        for (int i = 0; i < ms; i++, nowNs += 1_000_000) {
            for (Radio radio : radios) {
                radio.client.setTime(nowNs);
                while (!radio.inbox.isEmpty()) radio.inbox.remove().run();
                radio.client.runTimers();
            }
        }
    }

    @Test
    void aSlowCalleeOpensTheKeyOnceAndIsWaitedFor() throws Refusal {
        ann.callsBob();
        assertThat(bob.told).isEmpty();
        bob.finishesItsKeyAfter(4000);
        pass(5);
        assertThat(ann.told).startsWith("CALL_STARTED");
        assertThat(bob.told).startsWith("CALL_INCOMING", "CALL_STARTED");
        assertThat(bob.client.counters()).containsEntry("over-limit", 0L);
    }

    @Test
    void oneThatNeverAnswersIsGivenUp() throws Refusal {
        ann.callsBob();
        pass(5000);
        assertThat(ann.told).isEmpty();
        pass(200);
        assertThat(ann.told).containsExactly("CALL_ENDED no response");
    }

    @Test
    void aCallerWhoHangsUpWhileEitherEndIsAtWorkRingsNobody() throws Refusal {
        ann.client.callPrivate(bob.id);
        ann.client.hangUp();
        ann.finishesItsKeyAfter(50);
        assertThat(bob.worker).isEmpty();
        ann.callsBob();
        ann.client.hangUp();
        bob.finishesItsKeyAfter(100);
        assertThat(bob.told).isEmpty();
    }

    @Test
    void aCallThatComesWhileAForgedOneIsOpenedGetsThrough() throws Refusal {
        bob.fails = true;
        cat.callsBob();
        bob.fails = false;
        ann.callsBob();
        bob.finishesItsKeyAfter(300);
        bob.finishesItsKeyAfter(500);
        pass(5);
        assertThat(cat.told).containsExactly("CALL_ENDED security failure");
        assertThat(bob.told).startsWith("FAULT", "CALL_INCOMING", "CALL_STARTED");
    }

    @Test
    void aKeyThatCannotBeMadeEndsTheCallWithNothingSent() throws Refusal {
        ann.fails = true;
        ann.callsBob();
        assertThat(ann.told).containsExactly("FAULT", "CALL_ENDED security failure");
        assertThat(bob.worker).isEmpty();
    }

    @Test
    void aBroadcastThatIsOnlyAnnouncedDoesNotTakePttAway() throws Refusal {
        cat.client.callBroadcast("fire");
        pass(10);
        ann.client.pressPtt();
        pass(200);
        assertThat(ann.told).contains("CALL_INCOMING", "FLOOR_GRANTED").doesNotContain("FLOOR_DENIED");
    }
}
