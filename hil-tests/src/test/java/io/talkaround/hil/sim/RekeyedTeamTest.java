package io.talkaround.hil.sim;

import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.protocol.offnetwork.spread.Changeover.Step;
import io.talkaround.protocol.offnetwork.spread.Parcel;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.time.Duration;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A bundle on its way through a team, in virtual time. The datagrams are those of docs/over-the-air.md. */
class RekeyedTeamTest {
    private static final int BUNDLE = 40 << 10, STRANGER = 1000;
    private static final int HAVE = 0, OFFER = 1, WANT = 2, BLOCK = 3;

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3, 4, 5})
    void twentyRadiosAreRekeyedWithinAMinuteAtAFifthLostAndAreNeverSplit(long seed) {
        RekeyedTeam team = new RekeyedTeam(20, 0.2, seed);
        assertThat(team.rekey(BUNDLE)).isLessThan(ofMinutes(1));
        assertThat(team.wasSplit()).isFalse();
        byte[] bundle = team.members.get(0).parcel.content();
        assertThat(team.members)
                .allSatisfy(radio -> assertThat(radio.parcel.content()).isEqualTo(bundle));

        team.runFor(ofMinutes(3));
        team.sent.clear();
        team.runFor(ofMinutes(10));
        assertThat(team.sent).as("what the whole team sends when idle").hasSizeBetween(10, 100);
    }

    @Test
    void aBundleCrossesAChainOfRadiosAndOneThatWasAwayCatchesUp() {
        RekeyedTeam team = new RekeyedTeam(6, 0.2, 1);
        team.inRange = (one, other) -> Math.abs(one - other) == 1 && one != 5 && other != 5;
        team.members.get(0).install(team.parcel(2, BUNDLE, team.key));
        team.runFor(ofMinutes(10));
        assertThat(team.members).extracting(radio -> radio.installed).containsExactly(2L, 2L, 2L, 2L, 2L, 1L);
        team.members.get(4).install(team.parcel(7, BUNDLE, team.key));
        team.runFor(ofMinutes(10));

        team.inRange = (one, other) -> true;
        assertThat(team.runUntil(() -> team.count(Step.DONE) == 6)).isLessThan(ofSeconds(90));
        assertThat(team.members).extracting(radio -> radio.installed).containsOnly(7L);
    }

    @Test
    void aNewerBundleThatIsOfferedAndThenGoneDoesNotKeepOutTheOneAtHand() throws Exception {
        RekeyedTeam team = new RekeyedTeam(3, 0, 1);
        byte[] head = team.parcel(3, BUNDLE, team.key).head().octets().bytes();
        team.transmit(
                STRANGER,
                datagram(team, OFFER, 3, ByteBuffer.allocate(129).put(1, head).array()));
        team.runFor(ofSeconds(1));
        assertThat(team.members.get(1).spreader.fetched()).isEqualTo(3);
        assertThat(team.rekey(BUNDLE)).isLessThan(ofMinutes(1));
    }

    @Test
    void nothingIsSentAndNoKeyChangesWhileSomebodyTalksButTalkingCannotPutItOffForEver() {
        RekeyedTeam team = new RekeyedTeam(5, 0.2, 1);
        team.talking = true;
        team.members.get(0).install(team.parcel(2, BUNDLE, team.key));
        team.runFor(ofSeconds(110));
        assertThat(team.sent).isEmpty();
        assertThat(team.members.get(0).step).isEqualTo(Step.READY);
        assertThat(team.runUntil(() -> team.count(Step.DONE) == 5)).isLessThan(ofMinutes(2));
        assertThat(team.wasSplit()).isFalse();
    }

    @Test
    void aConversationIsNotSplitByKeysThatTravelInItsPauses() {
        RekeyedTeam team = new RekeyedTeam(10, 0.2, 1);
        Random random = new Random(1);
        team.members.get(0).install(team.parcel(2, BUNDLE, team.key));
        for (int turn = 0; turn < 100; turn++) {
            team.talking = turn % 2 == 0;
            team.runFor(Duration.ofMillis(random.nextInt(500, team.talking ? 20_000 : 4000)));
        }
        assertThat(team.count(Step.DONE)).isEqualTo(10);
        assertThat(team.wasSplit()).isFalse();
    }

    @Test
    void anOlderBundleAndOneThatAStrangerSignedAreNotTaken() {
        RekeyedTeam team = new RekeyedTeam(4, 0, 1);
        team.members.get(0).install(team.parcel(9, BUNDLE, RekeyedTeam.newKey()));
        team.members.get(1).install(team.parcel(1, BUNDLE, team.key));
        team.runFor(ofMinutes(1));
        assertThat(team.members.subList(2, 4)).allSatisfy(radio -> {
            assertThat(radio.parcel).isNull();
            assertThat(radio.spreader.counters().get("team-forged")).isPositive();
        });
        assertThat(team.sent).noneMatch(datagram -> datagram[1] == WANT);
    }

    /** This stranger knows the team's public key, as a lost radio does, and sends 50 datagrams a second. */
    @Test
    void aStrangersFloodCostsLittleAndDoesNotStopTheRealBundle() throws Exception {
        RekeyedTeam team = new RekeyedTeam(3, 0.2, 1);
        Parcel real = team.parcel(2, BUNDLE, team.key);
        byte[] forged = team.parcel(99, 1, RekeyedTeam.newKey()).head().octets().bytes();
        Random random = new Random(1);
        team.members.get(0).install(real);
        for (int second = 0; second < 120; second++) {
            for (int i = 0; i < 10; i++) {
                byte[] junk = new byte[random.nextInt(1040)], block = new byte[1030];
                random.nextBytes(junk);
                random.nextBytes(block);
                ByteBuffer.wrap(block).putChar(4, (char) random.nextInt(50));
                team.transmit(
                        STRANGER,
                        datagram(
                                team,
                                OFFER,
                                99,
                                ByteBuffer.allocate(129).put(1, forged).array()));
                team.transmit(STRANGER, datagram(team, BLOCK, 2, block));
                team.transmit(STRANGER, datagram(team, WANT, 2, new byte[] {0, 0, 0, 0, 1}));
                team.transmit(STRANGER, datagram(team, HAVE, random.nextInt(3), new byte[0]));
                team.transmit(STRANGER, i % 2 == 0 ? junk : datagram(team, random.nextInt(6), 2, junk));
                team.runFor(Duration.ofMillis(100));
            }
        }
        assertThat(team.count(Step.DONE)).isEqualTo(3);
        assertThat(team.members)
                .allSatisfy(radio -> assertThat(radio.parcel.bytes()).isEqualTo(real.bytes()));
        assertThat(team.signatureChecks).as("one in 4 s for each radio").isLessThan(3 * 35);
        assertThat(team.sent.size()).as("under 10 a second from the whole team").isLessThan(1200);
    }

    private static byte[] datagram(RekeyedTeam team, int kind, long version, byte[] body)
            throws NoSuchAlgorithmException {
        byte[] message = ByteBuffer.allocate(10 + body.length)
                .put((byte) 1)
                .put((byte) kind)
                .putLong(version)
                .put(body)
                .array();
        MessageDigest tag = MessageDigest.getInstance("SHA-256");
        tag.update(team.key.getPublic().getEncoded());
        return ByteBuffer.allocate(message.length + 8)
                .put(message)
                .put(Arrays.copyOf(tag.digest(message), 8))
                .array();
    }
}
