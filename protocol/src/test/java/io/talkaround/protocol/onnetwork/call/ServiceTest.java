package io.talkaround.protocol.onnetwork.call;

import static io.talkaround.protocol.networkbench.NetworkBench.switchedOn;
import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.protocol.networkbench.NetworkBench;
import io.talkaround.protocol.onnetwork.signalling.Header;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** TS 24.379 7.2.2 and 9.2.1. */
class ServiceTest {
    @Test
    void authorisationThenAffiliationThenRefresh() {
        NetworkBench bench = switchedOn().expect("""
            given             | sends                                  | user    | state
            registered        | PUBLISH poc-settings                   | DIRECT  |
            200               | SUBSCRIBE presence, PUBLISH presence   |         |
            200, 200          |                                        |         |
            NOTIFY fire medic |                                        | NETWORK |
            1800000 ms        | PUBLISH poc-settings, PUBLISH presence |         |
            200, 412, 200     | PUBLISH presence                       |         |
            switch off        | PUBLISH presence, PUBLISH poc-settings |         |
            """);
        assertThat(bench.server.lastRequest.headers())
                .contains(new Header("Expires", "0"), new Header("SIP-If-Match", "t1"));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "489, 489                    |                      | NETWORK        |",
                "200, 200, 999 ms            |                      |                |",
                "200, 200, 1000 ms           |                      | NETWORK        |",
                "200, 200, NOTIFY fire       |                      | fault, NETWORK |",
                "200, 200, NOTIFY, 5000 ms   | PUBLISH poc-settings | fault          |",
                "200, 403, 5000 ms           | PUBLISH poc-settings | fault          |",
                "200, 200, INVITE            | 200                  | NETWORK, incoming B, started B | NP",
                "NOTIFY fire medic, NOTIFY anew |                   | NETWORK, fault, DIRECT |"
            })
    void whatBecomesOfAnAffiliation(String row) {
        switchedOn().after("registered, 200").expectRow(row);
    }

    @ParameterizedTest
    @ValueSource(strings = {"403 bare", "404 141", "403 120", "503 bare", "408 bare"})
    void aCallThatIsRefusedAsIfTheUserWereUnknownPutsServiceToTheTest(String refusal) {
        NetworkBench.inService().after("press, " + refusal).expect("""
                given   | sends                | user | state
                1000 ms | PUBLISH poc-settings |      |
                200     | PUBLISH presence     |      |
                200     |                      |      |
                """);
        NetworkBench.inService()
                .after("press, " + refusal)
                .expectRow("1000 ms, " + refusal + " | PUBLISH poc-settings | fault, DIRECT |");
    }

    @Test
    void aServerThatCannotReadTheLongestExpiryIsAskedForAnHour() {
        NetworkBench bench = switchedOn().after("registered");
        bench.expectRow("400 | PUBLISH poc-settings | |");
        assertThat(bench.server.lastRequest.headers()).contains(new Header("Expires", "3600"));
        bench.expectRow("400 | | fault |");
    }

    @Test
    void aRefusedUserIsToldOnceAndTheRadioKeepsTrying() {
        NetworkBench bench = switchedOn().after("registered");
        bench.expectRow("403, 5000 ms, 403, 10000 ms | PUBLISH poc-settings, PUBLISH poc-settings | fault |");
        assertThat(bench.lastSentence).contains("to authorise", "403");
        bench.expectRow("200, 200, 200, 1000 ms | SUBSCRIBE presence, PUBLISH presence | NETWORK |");
    }
}
