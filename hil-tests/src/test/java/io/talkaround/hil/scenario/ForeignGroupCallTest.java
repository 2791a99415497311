package io.talkaround.hil.scenario;

import static io.talkaround.hil.scenario.Stranger.FIRE;
import static io.talkaround.hil.scenario.Stranger.GROUP_SDP;
import static io.talkaround.hil.scenario.Stranger.START;
import static io.talkaround.hil.scenario.Stranger.X;
import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.protocol.common.CallType;
import io.talkaround.protocol.common.IpLiteral;
import io.talkaround.protocol.common.MediaAddress;
import io.talkaround.protocol.common.Octets;
import io.talkaround.protocol.offnetwork.monp.MonpMessage.Announcement;
import io.talkaround.protocol.offnetwork.monp.MonpMessage.Broadcast;
import io.talkaround.protocol.offnetwork.monp.MonpMessage.BroadcastEnd;
import io.talkaround.protocol.offnetwork.monp.MonpMessage.Call;
import io.talkaround.protocol.offnetwork.monp.MonpMessage.TypeChange;
import io.talkaround.protocol.offnetwork.monp.MonpMessage.TypeEnd;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Group and broadcast calls that another make of radio announces. */
class ForeignGroupCallTest {
    private static final Call CALL = new Call(500, 10_000, START - 10, GROUP_SDP, Cast.id("C"));
    private static final Octets ELSEWHERE = Stranger.sdp("239.255.99.1", 50000);
    private static final MediaAddress ELSEWHERE_PORTS =
            new MediaAddress(IpLiteral.parse("239.255.99.1").orElseThrow(), 50000, 50002);

    private static Announcement announce(Call call, CallType type, int secondsAgo, String changer) {
        return new Announcement(FIRE, call, new TypeChange(type, START - secondsAgo, Cast.id(changer)), false, false);
    }

    private static Stranger inCall(String watch, CallType type) {
        Stranger x = new Stranger("watch group " + watch);
        x.slipsIn(announce(CALL, type, 5, "C"));
        return x;
    }

    /** 10.2.2.4.6.1, against imminent peril call 500 of C, which began 10 s ago. */
    @ParameterizedTest
    @CsvSource({
        "EMERGENCY, 9, 501, X, true",
        "BASIC, 11, 499, X, false",
        "IMMINENT_PERIL, 11, 501, X, true",
        "IMMINENT_PERIL, 9, 499, B, false",
        "IMMINENT_PERIL, 10, 499, X, true",
        "IMMINENT_PERIL, 10, 501, B, false",
        "IMMINENT_PERIL, 10, 500, B, true",
        "IMMINENT_PERIL, 10, 500, X, false"
    })
    void theMoreUrgentThenTheOlderThenTheLowerCallWinsAMerge(
            CallType type, int secondsAgo, int callId, String originator, boolean wins) {
        Call other = new Call(callId, 20_000, START - secondsAgo, ELSEWHERE, Cast.id(originator));
        Stranger x = inCall("call", CallType.IMMINENT_PERIL);

        String merged = "| call identifier = %d, originator = %s, restarts TFG2 for 20s, restarts TFG6 for %ds"
                .formatted(callId, originator, 65535 - secondsAgo);
        x.sends(announce(other, type, 5, originator), wins ? merged : "| no effect");

        x.expect("presses PTT | | sends Floor Request");
        assertThat(x.lastDestination()).isEqualTo(wins ? "/239.255.99.1:50002" : "/239.255.10.1:40002");
    }

    @Test
    void aMergeStopsTheRepeatsOfAnEnd() {
        Stranger x = inCall("type", CallType.EMERGENCY);
        x.expect("downgrades | T2 | sends GROUP CALL EMERGENCY END, stops TFG13, starts TFG11, CFG11 = 1");

        x.sends(announce(new Call(1, 10_000, START - 20, GROUP_SDP, X), CallType.BASIC, 20, "X"), "| stops TFG11");
    }

    /** 10.2.3.4.7.2, against an imminent peril that C declared 5 s ago. */
    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            EMERGENCY;      4; C; T1 | stops TFG14, starts TFG13 for 251s, tells call-type (emergency, C)
            BASIC;          4; C; T2 | stops TFG14, tells call-type (basic, C)
            EMERGENCY;      5; C; T1 | stops TFG14, starts TFG13 for 250s, tells call-type (emergency, C)
            EMERGENCY;      6; C; T1 | stops TFG14, starts TFG13 for 249s, tells call-type (emergency, C)
            BASIC;          6; C;    | no effect
            EMERGENCY;      6; X; T1 | stops TFG14, starts TFG13 for 249s, tells call-type (emergency, X)
            BASIC;          4; X; T2 | stops TFG14, tells call-type (basic, X)
            BASIC;          5; X;    | no effect
            BASIC;       -250; X;    | no effect
            IMMINENT_PERIL; 4; X;    | restarts TFG14 for 251s, changer = X
            IMMINENT_PERIL; 6; B;    | no effect
            IMMINENT_PERIL; 5; B;    | restarts TFG14 for 250s, changer = B
            IMMINENT_PERIL; 5; X;    | no effect
            """)
    void aTypeIsAdoptedByWhoChangedItAndWhen(CallType type, int secondsAgo, String changer, String outcome) {
        inCall("type notices", CallType.IMMINENT_PERIL).sends(announce(CALL, type, secondsAgo, changer), outcome);
    }

    @Test
    void anEndOfAnotherCallOrTypeIsIgnored() {
        Stranger x = inCall("type", CallType.EMERGENCY);

        x.sends(new TypeEnd(FIRE, CallType.EMERGENCY, 501, START, X, CALL.originator()), "| no effect");
        x.sends(new TypeEnd(FIRE, CallType.EMERGENCY, 500, START, X, X), "| no effect");
        x.sends(new TypeEnd(FIRE, CallType.IMMINENT_PERIL, 500, START, X, CALL.originator()), "| no effect");
        x.sends(new TypeEnd(FIRE, CallType.EMERGENCY, 500, START, X, CALL.originator()), "T2 | stops TFG13");
    }

    @Test
    void aRefreshIntervalOfZeroDoesNotMakeTheRadioFlood() {
        new Stranger("watch group call")
                .sends(
                        announce(new Call(1, 0, START, GROUP_SDP, X), CallType.BASIC, 0, "X"),
                        "S3 | starts TFG2 for 500ms, starts TFG6");
    }

    @Test
    void aCallWithoutUsableMediaIsNotJoined() {
        Stranger x = new Stranger("watch group call");

        for (Octets sdp : List.of(Octets.of("v=0\r\n"), Stranger.PRIVATE_SDP)) {
            x.sends(announce(new Call(1, 10_000, START, sdp, X), CallType.BASIC, 0, "X"), "| no effect");
        }
        assertThat(x.counted("unusable-sdp")).isEqualTo(2);
    }

    @Test
    void aCallWhosePortsAreTakenIsTriedAgainAtItsNextAnnouncement() {
        Stranger x = new Stranger("watch group call\nwith asks = group");
        Announcement heard = announce(new Call(1, 10_000, START, ELSEWHERE, X), CallType.BASIC, 0, "X");
        x.radio().takenPorts.add(ELSEWHERE_PORTS);
        x.sends(heard, "S4 | starts TFG4");

        x.expect("accepts | S1 | stops TFG4, floor = start-stop, tells fault, tells call-ended (media failure)");

        x.radio().takenPorts.clear();
        x.sends(heard, "S4 | starts TFG4");
        x.expect("accepts | S3 | stops TFG4, starts TFG2, starts TFG6");
    }

    @Test
    void aMergeIntoPortsThatAreTakenKeepsTheCall() {
        Stranger x = inCall("call type", CallType.BASIC);
        x.radio().takenPorts.add(ELSEWHERE_PORTS);

        x.sends(
                announce(new Call(1, 10_000, START, ELSEWHERE, X), CallType.EMERGENCY, 0, "X"),
                "| tells fault, call identifier = 500");
    }

    @Test
    void aBroadcastWhosePortsAreTakenIsIgnored() {
        Stranger x = new Stranger("watch broadcast call");
        x.radio().takenPorts.add(ELSEWHERE_PORTS);

        x.sends(new Broadcast(FIRE, 1, X, ELSEWHERE), "B4 | starts TFB1, tells call-ended (media failure)");
    }

    @Test
    void onlyItsOwnEndEndsABroadcast() {
        Stranger x = new Stranger("watch broadcast call");
        x.sends(new Broadcast(FIRE, 1, X, GROUP_SDP), "B2 | starts TFB1");

        x.sends(new BroadcastEnd(FIRE, 2, X), "| no effect");
        x.sends(new BroadcastEnd(FIRE, 1, Cast.id("B")), "| no effect");
        x.sends(new BroadcastEnd(FIRE, 1, X), "B1 | stops TFB1");
    }
}
