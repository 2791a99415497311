package io.talkaround.hil.sim;

import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.hil.virtual.Datagram;
import io.talkaround.protocol.client.Client;
import io.talkaround.protocol.media.floormessage.FloorMessage;
import io.talkaround.protocol.offnetwork.monp.MonpReader;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Chosen messages are lost, in virtual time. */
class LossyLinkTest {
    private static final String SPEECH = "speech";

    private final Crew crew = new Crew(nowMs -> nowMs + 1, false, 1);
    private final Crew.Radio ann = crew.ann, bob = crew.bob, cat = crew.cat;
    private final List<String> sent = new ArrayList<>();
    /** Each entry loses one message of that name. */
    private final List<String> toLose = new ArrayList<>();

    LossyLinkTest() {
        crew.loses = datagram -> {
            sent.add(nameOf(datagram));
            return toLose.remove(nameOf(datagram));
        };
    }

    private static String nameOf(Datagram datagram) {
        FloorMessage message = new FloorMessage();
        return switch (datagram.channel()) {
            case SPEECH -> SPEECH;
            case CALL_CONTROL ->
                MonpReader.read(datagram.payload()).orElseThrow().getClass().getSimpleName();
            case FLOOR_CONTROL ->
                message.wrap(datagram.payload(), 0) == FloorMessage.MALFORMED
                        ? "report"
                        : message.type().name();
        };
    }

    private void lose(int times, String name) {
        toLose.addAll(Collections.nCopies(times, name));
    }

    private int timesSent(String name) {
        return Collections.frequency(sent, name);
    }

    private void finish(Crew.Radio talker) {
        talker.release();
        while (talker.talks()) crew.pass(1);
    }

    /** A burst with gaps, from which every radio learns that the link loses packets. */
    private void learnOfLoss() {
        ann.press();
        for (int gap = 0; gap < 5; gap++) {
            crew.pass(160);
            lose(2, SPEECH);
        }
        crew.say(ann, 200);
        sent.clear();
        for (Crew.Radio each : List.of(ann, bob, cat)) each.forgetWhatItHeard();
    }

    @ParameterizedTest
    @CsvSource({"1, 1500", "6, 1500", "6, 200"})
    void aBurstWhoseAnnouncementsAreLostIsPlayedFromItsFirstFrame(int announcements, int burstMs) {
        lose(announcements, "Announcement");
        crew.say(ann, burstMs);
        assertThat(toLose).isEmpty();
        assertThat(bob.framesHeard).hasSize(ann.spoken);
        assertThat(bob.told).containsSubsequence("CALL_STARTED", "FLOOR_TAKEN").endsWith("FLOOR_IDLE");
    }

    @Test
    void speechIsNotKeptForMoreThanTwoSecondsAndTheProbesSlowDown() {
        lose(1000, "Announcement");
        ann.press();
        crew.pass(3000);
        sent.clear();
        crew.pass(3000);
        assertThat(timesSent("Probe")).as("of two listeners").isBetween(2 * 9, 2 * 10);
        toLose.clear();
        crew.pass(500);
        assertThat(bob.framesHeard.size()).isBetween(100, 125);
    }

    @Test
    void aUserWhoHasLeftTheCallHearsNothingOldOnComingBack() {
        crew.say(ann, 300);
        bob.does(Client::hangUp).forgetWhatItHeard();
        ann.press();
        crew.pass(600);
        ann.release();
        crew.pass(300);
        bob.does(client -> client.callGroup("fire")).release();
        crew.pass(1000);
        assertThat(bob.framesHeard).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1})
    void aShortBroadcastWhoseCallIsLostIsPlayedWhole(int grantsLost) {
        lose(2, "Broadcast");
        lose(grantsLost, "GRANTED");
        ann.does(client -> client.callBroadcast("fire"));
        crew.pass(400);
        ann.release();
        crew.pass(1000);
        assertThat(bob.framesHeard).hasSize(ann.spoken);
        assertThat(bob.told).endsWith("CALL_ENDED");
    }

    @Test
    void floorReleaseIsRepeatedOnlyOnALossyLink() {
        crew.say(ann, 500);
        assertThat(timesSent("RELEASE")).isOne();
        learnOfLoss();
        lose(3, "RELEASE");
        ann.press();
        crew.pass(500);
        finish(ann);
        crew.pass(100);
        assertThat(timesSent("RELEASE")).isEqualTo(4);
        assertThat(bob.told).endsWith("TALKER_RELEASED", "FLOOR_IDLE");
    }

    @ParameterizedTest
    @CsvSource({"false, false, 4000", "true, false, 800", "true, true, 1920"})
    void silenceEndsABurstSoonerOnALossyLinkAndAllowsForDtx(boolean lossy, boolean dtx, int afterMs) {
        if (lossy) learnOfLoss();
        ann.press();
        crew.pass(1000);
        if (dtx) ann.radio.client().onCapturedFrame(new byte[] {9 << 3 | 4, 0, 0, 0, 0, 0}, 6, false);
        crew.pass(500);
        ann.on = false;
        crew.link = nowMs -> -1;
        crew.pass(afterMs - 40);
        assertThat(bob.told).endsWith("FLOOR_TAKEN");
        crew.pass(60);
        assertThat(bob.told).endsWith("FLOOR_IDLE");
    }

    @Test
    void aQuickReplyIsPlayedWholeThoughTheReleaseAndAllItsClaimsAreLost() {
        learnOfLoss();
        ann.press();
        crew.pass(500);
        lose(4, "RELEASE");
        lose(3, "REQUEST");
        lose(1, "TAKEN");
        finish(ann);
        cat.forgetWhatItHeard();
        int before = bob.spoken;
        crew.say(bob, 1000);
        assertThat(cat.framesHeard).hasSize(bob.spoken - before);
    }

    @Test
    void afterALostReleaseTheNextTalkersRefusalCounts() {
        ann.press();
        crew.pass(500);
        lose(1, "RELEASE");
        ann.release();
        crew.pass(300);
        cat.press();
        crew.pass(500);
        bob.press();
        crew.pass(500);
        assertThat(bob.told).contains("FLOOR_DENIED");
        assertThat(crew.overlapMs).isZero();
    }

    @ParameterizedTest
    @CsvSource({"false, 3, CALL_ENDED", "true, 12, FLOOR_GRANTED"})
    void aPrivateCallIsAskedForMoreOftenOnlyOnALossyLink(boolean lossy, int requests, String outcome) {
        if (lossy) learnOfLoss();
        lose(11, "SetupRequest");
        ann.does(client -> client.callPrivate(Crew.id(2)));
        crew.pass(1000);
        assertThat(timesSent("SetupRequest")).isEqualTo(requests);
        assertThat(ann.told).endsWith(outcome);
    }

    /** Three requests in a row are lost 2.7 % of the time, and nothing can be done about that. */
    @Test
    void theFirstPrivateCallAfterSwitchingOnIsHeard95TimesIn100() {
        Dice dice = new Dice(new SplittableRandom(1));
        int heard = 0;
        for (int seed = 0; seed < 500; seed++) {
            Crew fresh = new Crew(nowMs -> dice.chance(0.3) ? -1 : nowMs + 1, false, seed);
            fresh.ann.does(client -> client.callPrivate(Crew.id(2)));
            fresh.pass(800);
            if (!fresh.bob.framesHeard.isEmpty()) heard++;
        }
        assertThat(heard).isGreaterThan(475);
    }
}
