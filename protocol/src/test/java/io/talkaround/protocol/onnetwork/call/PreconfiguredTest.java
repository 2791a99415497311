package io.talkaround.protocol.onnetwork.call;

import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.protocol.config.GroupType;
import io.talkaround.protocol.networkbench.NetworkBench;
import io.talkaround.protocol.networkbench.ServerNotation;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** TS 24.379 10.1.1.2.1.1, 12.1.1.1. Group fire has preconfigured-group-use-only. */
class PreconfiguredTest {
    private static NetworkBench radio(GroupType medic, boolean pinned) {
        return NetworkBench.withGroups(GroupType.PRECONFIGURED, medic, pinned).after(NetworkBench.SERVED);
    }

    @ParameterizedTest
    @ValueSource(strings = {"press", "call", "broadcast", "peril", "emergency", "alert", "emergency button"})
    void nothingIsSentAndTheUserIsToldWhy(String command) {
        NetworkBench bench = radio(GroupType.PRECONFIGURED, true);
        bench.expectRow(command + ", 5000 ms | | error |");
        assertThat(bench.lastSentence)
                .startsWith(
                        (command.matches("alert|.*button") ? "Alerts" : "Calls") + " are not allowed in group fire");
        assertThat(bench.radio.ownAlerts()).isEmpty();
    }

    @Test
    void aCallForHelpMovesToAGroupThatTakesIt() {
        NetworkBench bench = radio(GroupType.PREARRANGED, true);
        bench.expectRow("emergency button | MESSAGE alert=true | fault, alert A | MEA2");
        assertThat(bench.radio.selectedGroup()).isEqualTo("medic");
        assertThat(ServerNotation.bodies(bench.server.lastRequest))
                .contains("sip:medic@")
                .doesNotContain("sip:fire@");
        bench.after("fire")
                .expectRow(
                        "emergency | INVITE floor emergency=true alert=true mcpttp.8 | fault | SS MEG4 MEGC2 MEA2 mic");
    }

    @Test
    void withNoSuchGroupItGoesOutDirectly() {
        NetworkBench bench = radio(GroupType.PRECONFIGURED, false);
        bench.expectRow("emergency button | | fault, alert A |");
        assertThat(bench.directLink.datagrams).hasSize(1);
        bench.expectRow("cancel alert | | alert cancelled A |");
    }

    @Test
    void whatTheServerSendsIsTaken() {
        NetworkBench bench = radio(GroupType.PREARRANGED, true);
        bench.expectRow("MESSAGE alert=true | 200 | alert B |");
        bench.expectRow("INVITE, press | 200, Request | incoming B, started B | PR mic");
    }

    @Test
    void aUserWhoseAlertGoesOutDirectlyCanTalkThatWayToo() {
        NetworkBench bench =
                radio(GroupType.PRECONFIGURED, false).after("emergency button").give("press, 1000 ms");
        assertThat(bench.user).contains("granted").doesNotContain("error");
        assertThat(bench.server.sent).isEmpty();
    }
}
