package io.talkaround.protocol.client;

import static io.talkaround.protocol.networkbench.NetworkBench.SERVED;
import static io.talkaround.protocol.networkbench.NetworkBench.inService;
import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.protocol.common.CallType;
import io.talkaround.protocol.networkbench.NetworkBench;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ModesTest {
    @ParameterizedTest
    @ValueSource(
            strings = {
                "press",
                "INVITE, press",
                "press, 200 granted",
                "INVITE, press, Position 1",
                "INVITE, emergency",
                "INVITE, press, Granted, release, press"
            })
    void aHeldPttGoesOnDirectlyWithinASecond(String before) {
        NetworkBench bench = inService().after(before).give("lost, 1000 ms, speaks, 1000 ms");
        assertThat(bench.user).containsSubsequence("ended", "DIRECT", "granted");
        assertThat(bench.directLink.sent).contains("RTP");
        assertThat(bench.server.ports).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "private, 200 granted",
                "broadcast, 200 granted",
                "press, 200 granted, medic",
                "INVITE manual",
                "press, release"
            })
    void wordsForOthersDoNotGoToTheSelectedGroup(String before) {
        NetworkBench bench = inService().after(before);
        bench.expectRow("lost, speaks, 1000 ms | | fault, ended, DIRECT |");
        assertThat(bench.directLink.sent).isEmpty();
    }

    @Test
    void serviceHasToLast() {
        NetworkBench bench = inService().after("medic, lost");
        for (int i = 0; i < 5; i++) bench.give(SERVED + ", 9999 ms, lost");
        assertThat(bench.user).doesNotContain("NETWORK");
        assertThat(bench.radio.selectedGroup()).isEqualTo("medic");
        bench.after(SERVED + ", fire").expectRow("10000 ms | | NETWORK |");
        assertThat(bench.radio.selectedGroup()).isEqualTo("fire");
    }

    @Test
    void aCallFromTheServerEndsTheWait() {
        inService().after("lost, " + SERVED).expectRow("INVITE | 200 | NETWORK, incoming B, started B | NP");
    }

    @Test
    void theRadioNeverReturnsInMidBurst() {
        NetworkBench bench = inService().after("lost, press, " + SERVED);
        bench.after("1000 ms").expectRow("15000 ms, INVITE | 200 | incoming B, started B | NP mic");
        assertThat(bench.give("release, 100 ms").radio.view().mode()).isEqualTo(Mode.NETWORK);
    }

    @ParameterizedTest
    @CsvSource({
        "emergency, EMERGENCY, 200 granted, INVITE emergency=true alert=false mcpttp.8",
        "emergency, EMERGENCY, 0 ms, INVITE emergency=true alert=false mcpttp.8",
        "peril, IMMINENT_PERIL, 200 granted, INVITE imminentperil=true mcpttp.5"
    })
    void anUrgentCallGoesAlongBothWaysHoweverOften(String command, CallType type, String answer, String invite) {
        NetworkBench bench = inService().after(command + ", " + answer + ", release");
        for (int i = 0; i < 3; i++) {
            bench.after("1000 ms, lost");
            assertThat(bench.parts.modes().ownUrgentCalls().values()).containsExactly(type);
            bench.give(SERVED + ", 10000 ms");
            assertThat(bench.server.sent).containsOnlyOnce(invite);
            assertThat(bench.user).doesNotContain("granted");
        }
    }

    @Test
    void anAlertGoesAlongBothWaysAndIsToldOnce() {
        NetworkBench bench = inService().after("alert, 200");
        bench.expectRow("lost | | fault, DIRECT |");
        assertThat(bench.directLink.sent).containsExactly("MONP");
        bench.give(SERVED + ", 200, 10000 ms");
        assertThat(bench.server.sent).containsOnlyOnce("MESSAGE alert=true");
        assertThat(bench.user).containsExactly("NETWORK");
        bench.after("0 ms").expectRow("cancel alert, 200 | MESSAGE alert=false | alert cancelled A |");
        assertThat(bench.radio.ownAlerts()).isEmpty();
    }

    @Test
    void anAlertCancelledOutOfCoverageIsCancelledAtTheServerLater() {
        assertThat(inService().after("alert, 200, lost, cancel alert").give(SERVED).server.sent)
                .contains("MESSAGE alert=false");
    }

    @Test
    void aDispatcherEndsTheDirectAlertToo() {
        NetworkBench bench = NetworkBench.switchedOn().after("alert, " + SERVED + ", 200");
        bench.expectRow("MESSAGE alert=false of-A | 200 | alert cancelled A |");
        assertThat(bench.radio.ownAlerts()).isEmpty();
    }

    @Test
    void anAlertHeardBothWaysIsToldOnceAndOutlastsDirectRange() {
        inService().expect("""
            given               | sends | user              | state
            B alerts directly   |       | alert B           |
            MESSAGE alert=true  | 200   |                   |
            120000 ms           |       |                   |
            MESSAGE alert=false | 200   | alert cancelled B |
            """);
    }

    @Test
    void anAlertIsNewsIfTheEndOfTheLastMayHaveBeenMissed() {
        inService()
                .after("MESSAGE alert=true, lost, " + SERVED + ", 10000 ms")
                .expectRow("MESSAGE alert=true, MESSAGE alert=true | 200, 200 | alert B |");
    }

    @Test
    void aPinnedRadioWaitsForItsServerWithItsEmergency() {
        NetworkBench bench =
                NetworkBench.pinned().after("emergency, 200 granted").expect("""
            given          | sends | user               | state
            lost           |       | fault, ended, NONE | MEG2 MEGC3
            press, private |       | error, error       | MEG2 MEGC3
            """);
        assertThat(bench.give(SERVED).server.sent).endsWith("INVITE emergency=true alert=false mcpttp.8");
        bench.after("lost").expectRow("downgrade | | type A basic |");
        assertThat(bench.give(SERVED).server.sent).endsWith("PUBLISH presence");
        assertThat(bench.directLink.sent).isEmpty();
    }
}
