package io.talkaround.hil.scenario;

import static io.talkaround.hil.scenario.Listener.START;
import static io.talkaround.hil.scenario.Stranger.FIRE;
import static io.talkaround.protocol.common.CallType.BASIC;
import static io.talkaround.protocol.common.CallType.EMERGENCY;
import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.protocol.common.CallKind;
import io.talkaround.protocol.common.CallType;
import io.talkaround.protocol.common.Octets;
import io.talkaround.protocol.common.Refusal;
import io.talkaround.protocol.config.TimerName;
import io.talkaround.protocol.config.Timing;
import io.talkaround.protocol.host.Event;
import io.talkaround.protocol.offnetwork.monp.MonpMessage;
import io.talkaround.protocol.offnetwork.monp.MonpMessage.Announcement;
import io.talkaround.protocol.offnetwork.monp.MonpMessage.Call;
import io.talkaround.protocol.offnetwork.monp.MonpMessage.TypeChange;
import io.talkaround.protocol.offnetwork.monp.MonpMessage.TypeEnd;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Wrong clocks, copied identities, and lost, late or repeated messages. Times are seconds from A's start. */
class HiddenEmergencyTest {
    private static final Call CALL = callFrom(-10);

    private static Call callFrom(long seconds) {
        return new Call(500, 10_000, START + seconds, Stranger.GROUP_SDP, Cast.id("C"));
    }

    private static Announcement says(Call call, CallType type, long seconds, String changer) {
        return new Announcement(FIRE, call, new TypeChange(type, START + seconds, Cast.id(changer)), false, false);
    }

    private static Announcement says(CallType type, long seconds, String changer) {
        return says(CALL, type, seconds, changer);
    }

    private static TypeEnd end(long seconds, String user) {
        return new TypeEnd(FIRE, EMERGENCY, CALL.callId(), START + seconds, Cast.id(user), CALL.originator());
    }

    @ParameterizedTest
    @ValueSource(longs = {-1_800_000_000, -65_560, -316, -280, -255, -200, -5, 0, 5, 280, 70_000})
    void anEmergencyLastsItsWholeLimitWhateverTheCallersClock(long error) {
        Announcement call = says(callFrom(error), EMERGENCY, error, "C");
        Listener a = new Listener();
        for (int second = 0; second < 250; second += 10)
            assertThat(a.hears(call).after(10_000).type()).isEqualTo(EMERGENCY);
        assertThat(a.events()).doesNotContain(Event.CALL_TYPE, Event.CALL_ENDED);
        assertThat(a.after(6_000).type()).isEqualTo(BASIC);
    }

    @Test
    void aCallLastsItsWholeLimitButIsNotAnnouncedPastItsEnd() {
        Listener a = new Listener(Timing.DEFAULTS.with(TimerName.TFG6, Duration.ofSeconds(100)));
        a.hears(says(callFrom(-99), BASIC, -99, "C")).after(2_000).forgets().after(96_000);
        assertThat(a.told).isEmpty();
        assertThat(a.sent).isEmpty();
        assertThat(a.after(3_000).events()).containsExactly(Event.CALL_ENDED);
    }

    @Test
    void aCallThatHasRunOutForTheOthersStartsAnewForOneWhoProbes() {
        Listener a = new Listener(Timing.DEFAULTS.with(TimerName.TFG6, Duration.ofSeconds(100)));
        a.hears(says(callFrom(-99), BASIC, -99, "C"))
                .after(40_000)
                .hears(new MonpMessage.Probe(FIRE))
                .after(100);
        assertThat(a.sent(Announcement.class))
                .singleElement()
                .matches(sent -> sent.call().startTime() == START + 40);
    }

    @Test
    void aBasicAnnouncementStandsInForLostEnds() {
        Listener a = new Listener().hears(says(EMERGENCY, -5, "C"));
        assertThat(a.hears(says(BASIC, -6, "X")).type()).isEqualTo(EMERGENCY);
        assertThat(a.hears(says(BASIC, -1, "X")).type()).isEqualTo(BASIC);
    }

    /** A radio of the standard whose clock is 280 s fast downgrades at once, and announces that. */
    @Test
    void anotherRadiosFastClockDoesNotEndTheOwnEmergency() throws Refusal {
        Listener a = new Listener().hears(says(BASIC, -10, "C"));
        a.client.upgrade(EMERGENCY);
        assertThat(a.hears(says(BASIC, 280, "X")).type()).isEqualTo(EMERGENCY);
    }

    @Test
    void aLateJoinerKeepsToItselfAnEmergencyThatOthersHaveRunOut() {
        Listener a =
                new Listener().hears(says(callFrom(-200), EMERGENCY, -200, "C")).after(56_000);
        a.hears(says(callFrom(-200), BASIC, 55, "X")).forgets().after(100_000);
        assertThat(a.type()).isEqualTo(EMERGENCY);
        assertThat(a.sent).isEmpty();
        assertThat(a.hears(says(callFrom(-200), BASIC, 55, "X")).type()).isEqualTo(BASIC);
        assertThat(a.hears(says(callFrom(-200), EMERGENCY, -200, "C")).type()).isEqualTo(EMERGENCY);
    }

    @Test
    void aSlowClocksEmergencyOutlastsOthersWhoHaveRunItOut() {
        Listener a = new Listener();
        for (int second = 0; second < 250; second += 10) {
            a.hears(says(callFrom(-280), EMERGENCY, -280, "C"))
                    .after(10_000)
                    .hears(says(callFrom(-280), BASIC, second, "X"));
            assertThat(a.type()).isEqualTo(EMERGENCY);
        }
    }

    @Test
    void aRadioThatMissedASlowClocksUpgradeDoesNotEndIt() {
        Listener a = new Listener().hears(says(BASIC, -10, "C")).hears(says(EMERGENCY, -100, "X"));
        assertThat(a.hears(says(BASIC, -10, "C")).type()).isEqualTo(EMERGENCY);
        assertThat(a.hears(end(-95, "X")).type()).isEqualTo(BASIC);
    }

    @Test
    void theLateEndOfOneEmergencyLeavesTheNext() {
        Listener a = new Listener().hears(says(EMERGENCY, -8, "C")).hears(says(EMERGENCY, -1, "X"));
        assertThat(a.hears(end(-3, "C")).type()).isEqualTo(EMERGENCY);
    }

    @Test
    void anEmergencyThatHasEndedIsNotBroughtBackAndItsAnnouncerIsTold() {
        Listener a = new Listener().hears(says(EMERGENCY, -8, "C")).hears(end(-3, "X"));
        assertThat(a.hears(says(EMERGENCY, -8, "C")).type()).isEqualTo(BASIC);
        assertThat(a.sent(TypeEnd.class)).containsExactly(end(-7, "A"));
    }

    @Test
    void aSecondUsersEmergencyHasALimitOfItsOwn() throws Refusal {
        Listener a =
                new Listener().hears(says(EMERGENCY, 0, "C")).after(250_000).forgets();
        a.client.upgrade(EMERGENCY);
        assertThat(a.sent(Announcement.class)).containsExactly(says(EMERGENCY, 250, "A"));
        assertThat(a.after(250_000).type()).isEqualTo(EMERGENCY);
    }

    @ParameterizedTest
    @ValueSource(ints = {500, 501})
    void aRingingCallRingsAgainForAnEmergency(int callId) {
        Listener a = new Listener(Timing.DEFAULTS, CallKind.GROUP)
                .hears(says(BASIC, -10, "C"))
                .forgets();
        a.hears(says(new Call(callId, 10_000, START - 10, Stranger.GROUP_SDP, CALL.originator()), EMERGENCY, 0, "X"));
        assertThat(a.told).singleElement().matches(told -> told.awaitsUser() && told.type() == EMERGENCY);
    }

    @Test
    void aUserWhoIsBusyIsToldOnceOfAPrivateEmergency() {
        Listener a = new Listener()
                .hears(new MonpMessage.SetupRequest(
                        1, Cast.id("B"), Cast.id("A"), true, BASIC, Stranger.PRIVATE_SDP, null))
                .forgets();
        for (int repeat = 0; repeat < 3; repeat++)
            a.hears(new MonpMessage.SetupRequest(
                            2, Stranger.X, Cast.id("A"), false, EMERGENCY, Stranger.PRIVATE_SDP, null))
                    .after(40);
        assertThat(a.told)
                .singleElement()
                .matches(told -> told.event() == Event.EMERGENCY_IGNORED && Stranger.X.equals(told.user()));
    }

    @Test
    void aTwinsImminentPerilDoesNotLowerAnEmergency() throws Refusal {
        Listener a = new Listener().hears(says(BASIC, -10, "C"));
        a.client.upgrade(EMERGENCY);
        assertThat(a.hears(says(CallType.IMMINENT_PERIL, 5, "A")).type()).isEqualTo(EMERGENCY);

        Listener third = new Listener().hears(says(EMERGENCY, -5, "X")).hears(says(CallType.IMMINENT_PERIL, 5, "X"));
        assertThat(third.hears(says(EMERGENCY, -5, "X")).type()).isEqualTo(EMERGENCY);
    }

    @Test
    void aTwinsAlertIsShownAndIsNotTheUsersOwn() {
        Listener a = new Listener().hears(new MonpMessage.Alert(FIRE, Cast.id("A"), Octets.of("Fire"), null));
        assertThat(a.events()).containsExactly(Event.FAULT, Event.ALERT);
        assertThat(a.told.get(1).isTwin()).isTrue();
        assertThat(a.client.usersInEmergency()).hasSize(1);
        assertThat(a.client.ownAlerts()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"0, 11, A, ID", "1, 11, A, ID", "2, 11, A, ID", "4, 11, A, ID", "0, 10, X, SSRC", "2, 10, X, SSRC"})
    void aTwinsFloorMessageRaisesOneFault(int subtype, int ssrc, String user, String shared) {
        Listener a = new Listener().hearsFloor(subtype, ssrc, user, 0x8000).hearsFloor(subtype, ssrc, user, 0x8000);
        assertThat(a.told)
                .singleElement()
                .matches(told -> told.event() == Event.FAULT && told.text().contains("this one's " + shared));
    }

    @Test
    void aTwinsSpeechRaisesAFaultAndIsPlayed() {
        Listener a = new Listener()
                .hears(says(BASIC, -10, "C"))
                .hearsSpeech(Listener.SSRC, 1, true)
                .hearsSpeech(Listener.SSRC, 2, false);
        assertThat(a.events()).containsOnlyOnce(Event.FAULT);
        assertThat(a.played).isEqualTo(2);
    }

    @Test
    void theOwnNameInAnothersAnnouncementIsNoTwin() {
        Listener a =
                new Listener().hears(says(new Call(7, 10_000, START, Stranger.GROUP_SDP, Cast.id("A")), BASIC, 0, "A"));
        assertThat(a.events()).contains(Event.CALL_STARTED).doesNotContain(Event.FAULT);
    }
}
