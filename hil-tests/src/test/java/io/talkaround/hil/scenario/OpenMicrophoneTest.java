package io.talkaround.hil.scenario;

import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.hil.virtual.Datagram;
import io.talkaround.protocol.common.CallType;
import io.talkaround.protocol.common.Refusal;
import io.talkaround.protocol.host.Event;
import io.talkaround.protocol.offnetwork.monp.MonpMessage;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The floor and the microphone when the radio stands still, and when packets come late or twice. */
class OpenMicrophoneTest {
    private static final int REQUEST = 0,
            GRANTED = 1,
            TAKEN = 2,
            RELEASE = 4,
            NORMAL = 0x8400,
            BROADCAST = 0x4000,
            X = 0xB;

    private static Listener inACall() {
        MonpMessage.Call call = new MonpMessage.Call(500, 10_000, Listener.START, Stranger.GROUP_SDP, Stranger.X);
        MonpMessage.TypeChange basic = new MonpMessage.TypeChange(CallType.BASIC, Listener.START, Stranger.X);
        return new Listener()
                .hears(new MonpMessage.Announcement(Stranger.FIRE, call, basic, false, false))
                .forgets();
    }

    private static Listener talking() throws Refusal {
        Listener a = inACall();
        a.client.pressPtt();
        assertThat(a.after(1000).client.isTransmitting()).isTrue();
        return a.forgets();
    }

    private static void assertSilenced(Listener a) {
        assertThat(a.after(1000).events()).contains(Event.FLOOR_REVOKED);
        assertThat(a.sent).noneMatch(datagram -> datagram.channel() == Datagram.Channel.SPEECH);
        assertThat(a.radio.isMicrophoneOpen()).isFalse();
    }

    @Test
    void afterAGapLongerThanT203TheFloorIsLost() throws Refusal {
        assertSilenced(talking().standsStill(4001));
    }

    @ParameterizedTest
    @ValueSource(ints = {200, 1000, 3900})
    void afterAShorterOneItIsKeptUnlessAnotherHasTakenIt(int ms) throws Refusal {
        assertThat(talking().standsStill(ms).after(100).client.isTransmitting()).isTrue();
        Listener a =
                talking().standsStill(ms).hearsFloor(REQUEST, X, "X", NORMAL).hearsFloor(TAKEN, X, "X", NORMAL);
        for (int frame = 0; frame < 50; frame++)
            a.hearsSpeech(X, frame, frame == 0).after(20);
        assertThat(a.events()).contains(Event.FLOOR_REVOKED);
        assertThat(a.sent).noneMatch(datagram -> datagram.channel() == Datagram.Channel.SPEECH);
        assertThat(a.played).isEqualTo(50);
    }

    @Test
    void aTwinsGrantToItselfDoesNotOpenTheMicrophone() throws Refusal {
        Listener a = inACall();
        a.client.pressPtt();
        assertThat(a.hearsFloor(GRANTED, X, "A", NORMAL).client.isTransmitting())
                .isFalse();
    }

    @Test
    void speechThatItsReleaseHasOvertakenIsPlayedOnceAndHoldsNoFloor() {
        Listener a = inACall()
                .hearsFloor(TAKEN, X, "X", NORMAL)
                .hearsSpeech(X, 1, true)
                .hearsFloor(RELEASE, X, "X", NORMAL)
                .forgets();
        a.after(40).hearsSpeech(X, 1, false).hearsSpeech(X, 2, false).hearsSpeech(X, 2, false);
        assertThat(a.played).isEqualTo(1);
        assertThat(a.told).isEmpty();
        assertThat(a.hearsSpeech(X, 20, true).events()).containsExactly(Event.FLOOR_TAKEN);
    }

    /** TS 24.380 7.2.3.3.4. */
    @Test
    void aGrantWithTheBroadcastBitAndNoBroadcastCallIsToldAndPlayed() {
        Listener a = inACall().hearsFloor(GRANTED, X, "X", BROADCAST).hearsSpeech(X, 1, true);
        assertThat(a.told).singleElement().matches(told -> told.event() == Event.FLOOR_TAKEN && told.isBroadcast());
        assertThat(a.played).isEqualTo(1);
        assertThat(a.hearsFloor(RELEASE, X, "X", BROADCAST).events()).endsWith(Event.FLOOR_IDLE);
    }

    @Test
    void aBroadcastThatTheUserHasLeftStaysUnheardAndIsCounted() throws Refusal {
        Listener a = inACall().hears(new MonpMessage.Broadcast(Stranger.FIRE, 1, Stranger.X, Stranger.GROUP_SDP));
        a.client.hangUp();
        assertThat(a.forgets().hearsFloor(GRANTED, X, "X", BROADCAST).hearsSpeech(X, 1, true).played)
                .isZero();
        assertThat(a.client.counters()).containsEntry("ignored-floor-control", 1L);
    }
}
