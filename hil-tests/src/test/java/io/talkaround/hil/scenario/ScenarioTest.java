package io.talkaround.hil.scenario;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.hil.result.Arrow;
import io.talkaround.hil.result.Packet;
import io.talkaround.hil.result.Result;
import io.talkaround.hil.result.Step;
import io.talkaround.hil.result.Verdict;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A table that is wrong in any one way fails, and says how. */
class ScenarioTest {
    private static Result run(String rows) {
        String setUp = "watch group floor\ngiven A calls the group, 200ms pass, A releases PTT\n";
        return new Scenario("test", "test", Scenario.linesOf(setUp + rows)).run();
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', quoteCharacter = '"', textBlock = """
            pending request;     queued;                            not queued
            pending request;     "";                                enters pending request, unlisted
            sends Floor Request; keeps T201;                        sends [Floor Request
            Floor Request;       Floor Taken;                       not [Floor Taken]
            Floor Request;       Floor Request (emergency);         not [Floor Request (emergency)]
            stops T230;          stops T203;                        stops T230, unlisted
            starts T201;         stops T203;                        starts T201, unlisted
            starts T201;         stops T201;                        leaves T201 running
            starts T201;         keeps T201;                        A starts T201
            starts T201;         starts T201 for 41ms;              for 40ms, not 41ms
            starts T201;         starts T201, starts T203;          has no T203 running
            starts T201;         starts T201, restarts TFG2;        does not restart TFG2
            C201 = 1;            C201 = 2;                          has C201 = 1, not 2
            C201 = 1;            stops T203;                        C201 = 1, unlisted
            C201 = 1;            C201 = 1, arbitrator = B's;        has arbitrator = none, not B's
            C201 = 1;            C201 = 1, tells floor-granted;     not [floor-granted]
            C201 = 1;            C201 = 1, plays B;                 plays nothing
            C201 = 1;            C201 = 1, stops playing;           does not stop playing
            C201 = 1;            C201 = 1, refuses (anything);      does not refuse
            C201 = 1;            C201 = 1, no effect;               acts on it
            presses PTT;         accepts;                           refuses: There is no incoming call
            presses PTT;         T201 expires;                      T201 is not running
            presses PTT;         receives Floor Release;            no Floor Release is on its way
            presses PTT;         9s pass;                           B sends [GROUP CALL ANNOUNCEMENT
            """)
    void aWrongRowFails(String right, String wrong, String came) {
        String row = "7 | A | presses PTT | pending request | sends Floor Request, stops T230, starts T201, C201 = 1";
        assertThat(run(row).verdict()).isEqualTo(Verdict.PASS);

        Result result = run(row.replace(right, wrong) + "\n8 | B | | silence |");

        assertThat(result.verdict()).isEqualTo(Verdict.FAIL);
        assertThat(result.steps()).extracting(Step::verdict).containsExactly(Verdict.FAIL, Verdict.NOT_RUN);
        assertThat(result.firstFailure().orElseThrow().toString())
                .startsWith("step 7 ")
                .contains("expected A: ", came);
    }

    @Test
    void aSetUpThatIsRefusedFailsTheScenario() {
        assertThat(run("given A accepts\n1 | A | | silence |").verdict()).isEqualTo(Verdict.FAIL);
    }

    @Test
    void theTraceHoldsEachPacketAsItWasSent() {
        List<Arrow> probes = run("0 | A | | silence |").trace().stream()
                .filter(arrow -> arrow.label().equals("GROUP CALL PROBE"))
                .toList();

        assertThat(probes).extracting(arrow -> arrow.at().toMillis()).containsExactly(1L, 41L, 81L, 121L);
        Packet packet = probes.get(0).packet();
        assertThat(packet.from()).hasToString("/192.0.2.1:8809");
        assertThat(packet.to()).hasToString("/239.255.10.1:8809");
        assertThat(packet.payload()).isEqualTo(ISO_8859_1.encode("\1\0\24sip:fire@example.org"));
    }
}
