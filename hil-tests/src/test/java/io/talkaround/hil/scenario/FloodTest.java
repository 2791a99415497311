package io.talkaround.hil.scenario;

import static io.talkaround.hil.scenario.Stranger.FIRE;
import static io.talkaround.hil.scenario.Stranger.GROUP_SDP;
import static io.talkaround.hil.scenario.Stranger.PRIVATE_SDP;
import static io.talkaround.hil.scenario.Stranger.START;
import static io.talkaround.hil.scenario.Stranger.X;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.talkaround.protocol.client.UserInEmergency;
import io.talkaround.protocol.common.CallKind;
import io.talkaround.protocol.common.CallType;
import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.common.Octets;
import io.talkaround.protocol.common.Refusal;
import io.talkaround.protocol.offnetwork.monp.MonpMessage;
import io.talkaround.protocol.offnetwork.monp.MonpMessage.Alert;
import io.talkaround.protocol.offnetwork.monp.MonpMessage.AlertSignal;
import io.talkaround.protocol.offnetwork.monp.MonpMessage.Announcement;
import io.talkaround.protocol.offnetwork.monp.MonpMessage.Call;
import io.talkaround.protocol.offnetwork.monp.MonpMessage.GroupAccept;
import io.talkaround.protocol.offnetwork.monp.MonpMessage.PrivateReject;
import io.talkaround.protocol.offnetwork.monp.MonpMessage.PrivateSignal;
import io.talkaround.protocol.offnetwork.monp.MonpMessage.Probe;
import io.talkaround.protocol.offnetwork.monp.MonpMessage.SetupRequest;
import io.talkaround.protocol.offnetwork.monp.MonpMessage.TypeChange;
import io.talkaround.protocol.offnetwork.monp.MonpWriter;
import io.talkaround.protocol.time.MachineStatus;
import java.nio.ByteBuffer;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Too many packets, bad packets and packets for somebody else. */
class FloodTest {
    private static final McpttId A = Cast.id("A");

    private static Alert alert(McpttId user, String location) {
        return new Alert(FIRE, user, Octets.of("Engine 1"), Octets.of(location));
    }

    private static SetupRequest request(int callId, McpttId caller, McpttId callee, Octets sdp) {
        return new SetupRequest(callId, caller, callee, false, CallType.BASIC, sdp, null);
    }

    @Test
    void theListHasEachUserOnceWithTheLatestLocation() {
        Stranger x = new Stranger("watch group alert");
        McpttId b = Cast.id("B");

        List.of(alert(X, "roof"), alert(b, "cellar"), alert(X, "stairs")).forEach(x::slipsIn);

        UserInEmergency inTheCellar = new UserInEmergency(b, "fire", "Engine 1", Octets.of("cellar"));
        assertThat(x.radio().client().usersInEmergency())
                .containsExactly(new UserInEmergency(X, "fire", "Engine 1", Octets.of("stairs")), inTheCellar);
        x.slipsIn(new AlertSignal(FIRE, AlertSignal.Kind.CANCEL, X, X));
        assertThat(x.radio().client().usersInEmergency()).containsExactly(inTheCellar);
    }

    @Test
    void anAlertIsCancelledInEveryGroup() {
        Stranger x = new Stranger("watch group alert\ngiven A raises an alert, A selects ems, A raises an alert");
        assertThat(x.radio().client().ownAlerts()).containsExactly("fire", "ems");

        x.expect(
                "cancels the alert | E1 | stops TFE2, sends GROUP EMERGENCY ALERT CANCEL, sends GROUP EMERGENCY ALERT CANCEL");

        assertThat(x.radio().client().ownAlerts()).isEmpty();
    }

    @Test
    void theListStopsAt256UsersAndKeepsThem() {
        Stranger x = new Stranger("watch group alert");

        for (int i = 0; i < 300; i++) x.slipsIn(alert(Cast.id("user" + i), "here"));
        x.slipsIn(alert(Cast.id("user0"), "there"));

        assertThat(x.radio().client().usersInEmergency()).hasSize(256);
        assertThat(x.radio().client().usersInEmergency().get(0).location()).isEqualTo(Octets.of("there"));
        assertThat(x.counted("over-limit")).isEqualTo(44);
        x.expect("31s pass | |");
        assertThat(x.radio().client().usersInEmergency()).isEmpty();
    }

    @Test
    void atMost16PrivateCallersAreDealtWithUntilTfp7FreesTheirMachines() {
        Stranger x = new Stranger("watch private call");

        for (int i = 0; i < 20; i++) x.slipsIn(request(i, Cast.id("user" + i), A, Octets.of("v=0\r\n")));

        assertThat(x.radio().sent).hasSize(16);
        assertThat(x.counted("over-limit")).isEqualTo(4);
        x.expect("2s pass | P0 | stops TFP7");
        x.sends(request(1, X, A, PRIVATE_SDP), "P5 | sends PRIVATE CALL ACCEPT, starts TFP4, CFP4 = 1");
        assertThat(x.radio().client().status())
                .filteredOn(it -> it.kind() == CallKind.PRIVATE)
                .hasSize(3);
    }

    @Test
    void theAddressesOfTheLast256UsersHeardAreKept() throws Refusal {
        Stranger x = new Stranger("watch private call");
        x.slipsIn(alert(X, "roof"));
        for (int i = 0; i < 255; i++) x.slipsIn(new GroupAccept(FIRE, 1, CallType.BASIC, Cast.id("user" + i)));
        x.slipsIn(alert(X, "roof"));
        x.slipsIn(new GroupAccept(FIRE, 1, CallType.BASIC, Cast.id("one-more")));

        assertThatThrownBy(() -> x.radio().client().callPrivate(Cast.id("user0")))
                .hasMessageContaining("No address");
        x.radio().client().callPrivate(X);
        assertThat(x.lastDestination()).isEqualTo("/192.0.2.5:8809");
    }

    @Test
    void aCallerCanBeCalledBack() {
        Stranger x = new Stranger("watch private call");
        x.slipsIn(request(1, X, A, Octets.of("v=0\r\n")));

        x.expect("calls X | P2 | sends PRIVATE CALL SETUP REQUEST, stops TFP7, starts TFP1, CFP1 = 1");
    }

    @Test
    void aPrivateCallIsDeafToOtherCallsAndStrayMessages() {
        Stranger x = new Stranger("watch private call type");
        x.slipsIn(request(1, X, A, PRIVATE_SDP));
        x.slipsIn(new PrivateSignal(1, X, A, PrivateSignal.Kind.ACCEPT_ACK));

        x.sends(request(2, X, A, PRIVATE_SDP), "P4 | no effect");
        x.sends(new PrivateSignal(2, X, A, PrivateSignal.Kind.RELEASE), "| no effect");
        x.sends(new PrivateSignal(1, Cast.id("B"), A, PrivateSignal.Kind.RELEASE), "| no effect");
        x.sends(new PrivateSignal(1, X, A, PrivateSignal.Kind.RELEASE_ACK), "| no effect");
        x.sends(new PrivateSignal(1, X, A, PrivateSignal.Kind.RINGING), "| no effect");
        x.sends(new PrivateReject(1, X, A, PrivateReject.Reason.BUSY), "| no effect");
        x.sends(new SetupRequest(1, A, X, false, CallType.EMERGENCY, PRIVATE_SDP, null), "| no effect");
    }

    @Test
    void messagesForOthersAreCounted() {
        Stranger x = new Stranger("watch private call");

        x.sends(request(1, X, Cast.id("B"), PRIVATE_SDP), "| no effect");
        x.sends(request(1, A, A, PRIVATE_SDP), "| tells fault");
        x.sends(new Probe(Cast.id("police")), "| no effect");

        assertThat(x.counted("misdirected-call-control")).isEqualTo(3);
    }

    @Test
    void aFloodOfOneMessageIsCutOffAndLeavesOtherKindsAlone() {
        Stranger x = new Stranger("watch private call");
        x.slipsIn(request(1, X, A, PRIVATE_SDP));
        x.radio().forgetDeeds();
        for (int i = 0; i < 5000; i++) x.slipsIn(request(i, Cast.id("B"), A, PRIVATE_SDP));
        assertThat(x.radio().sent).hasSize(511);
        assertThat(x.counted("over-limit")).isEqualTo(5000 - 511);
        x.slipsIn(alert(X, "roof"));
        assertThat(x.radio().client().usersInEmergency()).hasSize(1);
    }

    @Test
    void aThousandProbesGetOneAnswer() {
        Stranger x = new Stranger("watch group call\ngiven A calls the group, 200ms pass");

        for (int i = 0; i < 1000; i++) x.slipsIn(new Probe(FIRE));

        x.expect("1s passes | | sends GROUP CALL ANNOUNCEMENT (probe response), starts TFG2 for 9042ms");
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "given A calls the group, 200ms pass", "given A broadcasts", "given A presses PTT"})
    void everyCutOffMessageIsCountedAndChangesNothing(String given) {
        Stranger x = new Stranger("watch group call\n" + given);
        List<MachineStatus> before = x.radio().client().status();
        x.radio().forgetDeeds();
        TypeChange emergency = new TypeChange(CallType.EMERGENCY, START, X);
        int packets = 0;

        for (MonpMessage message : List.of(
                new Announcement(FIRE, new Call(1, 10_000, START, GROUP_SDP, X), emergency, false, false),
                new Alert(FIRE, X, Octets.of("Engine 1"), null),
                request(1, X, A, PRIVATE_SDP))) {
            ByteBuffer whole = new MonpWriter().write(message);
            for (int length = 0; length < whole.limit(); length++, packets++) {
                x.radio().radio.receive(Stranger.datagram(whole.slice(0, length)));
            }
        }

        assertThat(x.radio().client().status()).isEqualTo(before);
        assertThat(x.radio().sent).isEmpty();
        assertThat(x.radio().told).isEmpty();
        assertThat(x.counted("malformed-call-control")).isEqualTo(packets);
    }
}
