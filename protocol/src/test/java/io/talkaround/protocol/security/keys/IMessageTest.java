package io.talkaround.protocol.security.keys;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.common.Octets;
import io.talkaround.protocol.common.Refusal;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class IMessageTest {
    private static final String ANN = "sip:ann@example.org", BOB = "sip:bob@example.org";
    private static final McpttId FIRE = McpttId.of("sip:fire@example.org");
    private static final long NOW = 1_800_000_000;
    private static final RandomGenerator RANDOM = new SplittableRandom(6509);
    private static final Kms KMS = Kms.create("kms.example.org", 2_592_000, RANDOM);
    private static final HeldKeys KEYS = keysAt(NOW);
    private static final TrafficKey PCK = TrafficKey.create(Purpose.PCK, RANDOM);
    private static final Octets MESSAGE = message(KEYS, PCK, IMessage.Identities.HIDDEN, NOW);

    private static HeldKeys keysAt(long time) {
        return HeldKeys.NONE.with(
                KMS.domain(),
                Stream.of(ANN, BOB)
                        .map(user -> KMS.issue(user, KMS.domain().periodAt(time), RANDOM))
                        .toList());
    }

    private static Octets message(HeldKeys keys, TrafficKey key, IMessage.Identities identities, long time) {
        try {
            return IMessage.create(keys, ANN, BOB, key, List.of(FIRE), identities, time, RANDOM);
        } catch (Refusal refusal) {
            throw new AssertionError(refusal);
        }
    }

    @Test
    void aGroupKeyArrivesWithItsTimesGroupAndPolicyEvenAfterNtpWraps() throws Refusal {
        long in2040 = 2_210_000_000L;
        HeldKeys keys = keysAt(in2040);
        TrafficKey gmk = new TrafficKey(
                0x0123_4567, PCK.secret(), PCK.rand(), in2040 + 1, in2040 + 2, 300, TrafficKey.Status.GOOD);
        assertThat(IMessage.parse(message(keys, gmk, IMessage.Identities.PLAIN, in2040))
                        .open(keys, BOB, ANN, Purpose.GMK))
                .isEqualTo(new IMessage.Opened(gmk, List.of(FIRE)));
    }

    @Test
    void onlyTheRightPartiesAndPurposeOpenIt() throws Refusal {
        IMessage message = IMessage.parse(MESSAGE);
        assertThat(MESSAGE.text()).doesNotContain("ann", "bob");
        assertThat(message.open(KEYS, BOB, ANN, Purpose.PCK).key().secret()).isEqualTo(PCK.secret());
        assertThatThrownBy(() -> message.open(KEYS, ANN, ANN, Purpose.PCK)).hasMessageContaining("is not for");
        assertThatThrownBy(() -> message.open(KEYS, BOB, BOB, Purpose.PCK)).hasMessageContaining("is not from");
        assertThatThrownBy(() -> message.open(KEYS, BOB, ANN, Purpose.CSK)).hasMessageContaining("does not hold a CSK");
        assertThatThrownBy(() -> message.open(keysAt(NOW - 3_000_000), BOB, ANN, Purpose.PCK))
                .hasMessageContaining("expired at");
    }

    @Property(tries = 150, seed = "3830")
    void noChangedMessageOpens(
            @ForAll @IntRange(max = 100_000) int where, @ForAll @IntRange(min = 1, max = 255) int flip) {
        byte[] bytes = MESSAGE.bytes();
        bytes[where % bytes.length] ^= (byte) flip;
        assertThatThrownBy(() -> IMessage.parse(Octets.of(bytes)).open(KEYS, BOB, ANN, Purpose.PCK))
                .isInstanceOf(Refusal.class);
    }

    @Property(tries = 1000, seed = "6043")
    void aMessageWithAnotherTailIsRefused(@ForAll @IntRange(max = 430) int kept, @ForAll byte[] tail) {
        byte[] bytes =
                new Pen().put(Arrays.copyOf(MESSAGE.bytes(), kept)).put(tail).bytes();
        assertThatThrownBy(() -> IMessage.parse(Octets.of(bytes)).open(KEYS, BOB, ANN, Purpose.PCK))
                .isInstanceOf(Refusal.class);
    }

    @Property(tries = 1000, seed = "4771")
    void anyPolicyIsReadOrRefused(@ForAll byte[] parameters) {
        try {
            assertThat(SrtpPolicy.rocEvery(parameters)).isBetween(0, 0xFFFF);
        } catch (Refusal refusal) {
            assertThat(refusal).hasMessageStartingWith("The key message");
        }
    }

    @Test
    void aWeakerCipherIsRefused() {
        assertThatThrownBy(() -> SrtpPolicy.rocEvery(new byte[] {0, 1, 0}))
                .hasMessageContaining("other than AEAD_AES_128_GCM");
    }

    @Test
    void aMessageIsAdmittedOnceAndOnlyWhileFresh() throws Refusal {
        IMessage message = IMessage.parse(MESSAGE);
        ReplayWindow window = new ReplayWindow();
        assertThatThrownBy(() -> window.admit(message, NOW - 301)).hasMessageContaining("301 s");
        assertThatThrownBy(() -> window.admit(message, NOW + 301)).hasMessageContaining("301 s");
        window.admit(message, NOW - 300);
        byte[] resigned = MESSAGE.bytes();
        resigned[resigned.length - 70] ^= 1;
        assertThatThrownBy(() -> window.check(IMessage.parse(Octets.of(resigned)), NOW + 300))
                .hasMessageContaining("replay");
    }

    @Test
    void aKmsThatIssuesForTheTextOfAUidIsRecognised() throws Refusal {
        Kms textual =
                new Kms(KMS.domain().withTextIdentifiers(true), KMS.encryptionSecret(), KMS.authenticationSecret());
        assertThat(KeyCheck.keySet(KMS.domain(), textual.issue(ANN, 1, RANDOM))).isEqualTo(textual.domain());
    }

    @Test
    void theNewestActiveGroupKeyIsUsedAndARevokedOneNever() throws Refusal {
        TrafficKey old = TrafficKey.create(Purpose.GMK, RANDOM).valid(0, 200);
        TrafficKey next = TrafficKey.create(Purpose.GMK, RANDOM).valid(100, 300);
        HeldKeys held = HeldKeys.NONE.with(FIRE, next).with(FIRE, old);
        assertThat(held.activeGroupKey(FIRE, 99)).isEqualTo(old);
        assertThat(held.activeGroupKey(FIRE, 100)).isEqualTo(next);
        assertThatThrownBy(() -> held.activeGroupKey(FIRE, 300))
                .hasMessageContaining("expired at 1970-01-01T00:05:00Z");
        TrafficKey withdrawn =
                new TrafficKey(next.id(), next.secret(), next.rand(), 100, 300, 1, TrafficKey.Status.UNSTATED);
        assertThatThrownBy(() -> held.with(FIRE, withdrawn).with(FIRE, next).activeGroupKey(FIRE, 250))
                .hasMessageContaining("revoked");
    }
}
