package io.talkaround.protocol.onnetwork.call;

import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.protocol.common.Octets;
import io.talkaround.protocol.config.Consent;
import io.talkaround.protocol.networkbench.NetworkBench;
import io.talkaround.protocol.networkbench.ServerNotation;
import io.talkaround.protocol.onnetwork.body.AffiliationCommand;
import io.talkaround.protocol.onnetwork.signalling.Content;
import io.talkaround.protocol.onnetwork.signalling.Part;
import java.util.Collections;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Affiliation that another user changes: TS 24.379 9.2.1.2 in mandatory mode, and 9.2.1.5 in negotiated mode. */
class AffiliationTest {
    private static final String REFRESH = "1800000 ms, 200, 200";

    private static List<String> published(NetworkBench bench) {
        return Pattern.compile("group=\"sip:(\\w+)")
                .matcher(ServerNotation.bodies(bench.server.lastRequest))
                .results()
                .map(found -> found.group(1))
                .toList();
    }

    private static NetworkBench answering(Consent.Answer answer) {
        return NetworkBench.consenting(new Consent(true, null, null, answer));
    }

    @ParameterizedTest
    @ValueSource(strings = {"medic", "medic remotely", "-fire medic remotely"})
    void aGroupThatIsTakenAwayStaysAwayThroughRefreshesAndOutages(String notify) {
        NetworkBench bench = NetworkBench.inService().after("INVITE");
        bench.expectRow("NOTIFY " + notify + ", NOTIFY medic, 60000 ms | BYE | deaffiliated, ended |");
        assertThat(published(bench.after(REFRESH))).containsExactly("medic");
        assertThat(published(bench.after("lost, registered, 200, 200, NOTIFY fire medic, 200, NOTIFY medic")))
                .containsExactly("medic");
        bench.after("link down, 10000 ms").expectRow("press | | error |");
        assertThat(bench.lastSentence).contains("taken out of group fire");
        bench.expectRow("NOTIFY fire medic remotely, press | INVITE floor | affiliated | SS mic");
    }

    @Test
    void theUserAsksForItBackBySelectingIt() {
        NetworkBench bench = NetworkBench.inService().after("NOTIFY medic remotely");
        bench.expectRow("medic, 0 ms | | |");
        bench.expectRow("fire, 0 ms | PUBLISH presence | |");
        assertThat(published(bench)).containsExactly("fire", "medic");
        bench.expectRow("200, NOTIFY medic, 60000 ms | | deaffiliated |");
        bench.expectRow("fire, 0 ms, 200, NOTIFY fire medic | PUBLISH presence | affiliated |");
    }

    @ParameterizedTest
    @ValueSource(strings = {"NOTIFY", "NOTIFY remotely", "NOTIFY -fire -medic"})
    void aRadioInNoGroupStaysInServiceAndItsEmergencyGoesOut(String notify) {
        NetworkBench bench = NetworkBench.inService();
        bench.expectRow(notify + ", 60000 ms | | deaffiliated, deaffiliated |");
        bench.after("lost, registered, 200");
        assertThat(published(bench)).isEmpty();
        assertThat(bench.server.lastRequest.token("Expires")).contains("0");
        bench.expectRow("200, 200, NOTIFY, 10000 ms | | NETWORK |");
        bench.after("link down")
                .expectRow(
                        "alert, press | MESSAGE alert=true, INVITE floor emergency=true alert=true mcpttp.8 | alert A | SS MEG4 MEGC2 MEA2 mic");
    }

    @Test
    void anOwnEmergencyCallIsNotCutOff() {
        NetworkBench.pinned()
                .after("emergency, 200 granted")
                .expectRow("NOTIFY medic remotely | | deaffiliated | HP MEG2 MEGC3 mic");
    }

    @ParameterizedTest
    @ValueSource(strings = {"anew", "finally"})
    void aServerThatHasLostTheSubscriptionHasForgottenTheGroupsToo(String notify) {
        NetworkBench bench = NetworkBench.pinned();
        bench.expectRow("NOTIFY " + notify + ", 5000 ms, 200 | PUBLISH poc-settings, PUBLISH presence | fault, NONE |");
        assertThat(published(bench)).containsExactly("fire", "medic");
    }

    @Test
    void aUserWhoIsOutOfTheGroupStillReachesTheCrewDirectlyAndIsToldSo() {
        NetworkBench bench = NetworkBench.onDualWatch().after("NOTIFY medic remotely");
        bench.give("press, 1000 ms");
        assertThat(bench.server.sent).isEmpty();
        assertThat(bench.user).contains("fault", "direct granted");
        assertThat(bench.lastSentence).contains("taken out of group fire", "direct mode only");
        bench.after("release, NOTIFY fire medic remotely").expectRow("press | INVITE floor | | SS mic");
    }

    @Test
    void callingTheGroupDoesNotUndoTheDispatchersWork() {
        NetworkBench.pinned().after("NOTIFY medic remotely").expectRow("call, broadcast, 1000 ms | | error, error |");
    }

    @ParameterizedTest
    @ValueSource(strings = {"fire", "COMMAND +fire"})
    void aServerThatRefusesToGiveOneGroupBackCostsNoOther(String asking) {
        NetworkBench bench = NetworkBench.pinned().after("NOTIFY medic remotely, " + asking + ", 0 ms");
        bench.expectRow("403, 0 ms, 200, NOTIFY medic, 60000 ms | PUBLISH presence | deaffiliated |");
        assertThat(published(bench)).containsExactly("medic");
    }

    @Test
    void newsOfTheUsersOtherRadioTakesNothingAwayForGood() {
        assertThat(published(NetworkBench.inService().after("NOTIFY fire elsewhere remotely, 5000 ms, 200")))
                .containsExactly("fire", "medic");
    }

    @Test
    void aGroupThatTheCodeplugLacksIsKeptForAsLongAsTheServerListsIt() {
        NetworkBench bench = NetworkBench.inService();
        bench.expectRow("NOTIFY fire medic police remotely, NOTIFY fire medic police | | fault |");
        assertThat(bench.lastSentence).contains("sip:police@x.org");
        assertThat(published(bench.after(REFRESH))).containsExactly("fire", "medic", "police");
        assertThat(published(bench.after("NOTIFY fire medic remotely, " + REFRESH)))
                .containsExactly("fire", "medic");
    }

    @Test
    void aRequestIsAnsweredAndThenCarriedOut() {
        NetworkBench bench = NetworkBench.inService();
        bench.expectRow("COMMAND -fire, NOTIFY fire medic, 0 ms | 200, PUBLISH presence | deaffiliated |");
        assertThat(published(bench)).containsExactly("medic");
        bench.expectRow("200, NOTIFY medic, COMMAND +medic, 0 ms, 200 | 200, PUBLISH presence | |");
        bench.expectRow("COMMAND +fire +police, 0 ms | 200, PUBLISH presence | fault |");
        assertThat(published(bench)).containsExactly("fire", "medic");
        bench.expectRow("200, NOTIFY fire medic | | affiliated |");
    }

    @Test
    void aUserWhoWantsToBeAskedHasAMinute() {
        answering(Consent.Answer.ASK).expect("""
            given                           | sends            | user                         | state
            COMMAND -fire, reject, 0 ms     | 200              | affiliation request B        |
            COMMAND -fire, 60000 ms, accept | 200              | affiliation request B, error |
            COMMAND -fire, 59000 ms         | 200              | affiliation request B        |
            accept, 0 ms                    | PUBLISH presence | deaffiliated                 |
            COMMAND +fire                   | 200              | affiliation request B 1      |
            """);
        answering(Consent.Answer.REJECT).expectRow("COMMAND -fire, 1000 ms | 200 | |");
    }

    @Test
    void aFloodOrAMalformedRequestIsRefusedAndCounted() {
        NetworkBench bench = NetworkBench.inService();
        bench.server.message(Content.NONE.with(new Part(AffiliationCommand.TYPE, Octets.of("<command-list"))));
        for (int i = 0; i < 50; i++) bench.give("COMMAND -fire, 0 ms, COMMAND +fire, 0 ms");
        assertThat(bench.server.sent).startsWith("400");
        assertThat(Collections.frequency(bench.server.sent, "PUBLISH presence")).isEqualTo(10);
        assertThat(bench.radio.counters()).containsEntry("malformed-xml", 1L).containsEntry("over-limit", 90L);
    }
}
