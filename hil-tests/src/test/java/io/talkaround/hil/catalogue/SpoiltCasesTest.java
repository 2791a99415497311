package io.talkaround.hil.catalogue;

import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.hil.realtime.Protection;
import io.talkaround.hil.result.Arrow;
import io.talkaround.hil.result.Purpose;
import io.talkaround.hil.result.Result;
import io.talkaround.hil.result.Verdict;
import io.talkaround.hil.rig.BrokenRig;
import io.talkaround.hil.rig.Rig;
import io.talkaround.hil.steptable.Bench;
import io.talkaround.hil.steptable.Finding;
import io.talkaround.hil.steptable.Mismatch;
import io.talkaround.hil.steptable.Row;
import io.talkaround.hil.steptable.StepRunner;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The checks of the on-network cases can fail: the real firmware is held to expectations that are wrong. */
class SpoiltCasesTest {
    /** Step, message, element, a wrong rule, and what the standard has the radio send. */
    private static final List<List<String>> SPOILS = """
            P4  | PUBLISH       | <affiliation>                 | sip:other@example.org      | sip:mcptt-group-a@example.org
            2   | INVITE        | Accept-Contact +g.3gpp.mcptt  | require                    | explicit require
            2   | INVITE        | Bodies                        | application/sdp            | application/sdp, application/vnd
            2   | INVITE        | SDP mc_implicit_request       | absent                     | present
            2   | ACK           | Request-URI                   | $psi                       | sip:session-1@
            13  | Floor Ack     | Message Type                  | 17                         | 1
            13  | Floor Ack     | Source                        | 2                          | 0
            60  | INVITE        | Resource-Priority             | mcpttp.6                   | mcpttp.9
            60  | INVITE        | SDP version                   | $version-A as $version-A   | 2
            60  | INVITE        | <emergency-ind><mcpttBoolean> | false                      | true
            63  | Floor Release | Floor Indicator               | 10000X0000000000           | 0001010000000000
            67  | Floor Request | Floor Indicator               | 00001X0000000000           | 0001010000000000
            """.lines()
            .map(line -> Stream.of(line.split("\\|")).map(String::strip).toList())
            .toList();

    @Test
    void eachWrongElementIsFoundInItsMessage() throws Exception {
        String text = textOf("6.1.1.1") + "== contents\n";
        for (int i = 0; i < SPOILS.size(); i++)
            text += "spoil-" + i + " | " + SPOILS.get(i).get(2) + " = "
                    + SPOILS.get(i).get(3) + "\n";
        CaseText spoilt = caseOf(text);
        Map<String, String> found = new HashMap<>();

        Result result =
                StepRunner.run(spoilt.table(), () -> new Spoiler(spoilt.bench(Rig.loopback()), found), retry -> {});

        assertThat(result.firstFailure()).isEmpty();
        for (List<String> spoil : SPOILS)
            assertThat(found.get(spoil.get(0) + spoil.get(1)))
                    .as("%s", spoil)
                    .contains(spoil.get(2) + " = " + spoil.get(4));
    }

    @Test
    void aMessageThatNoRowAsksForFailsTheStep() throws Exception {
        Result result =
                run(textOf("6.1.1.20").replaceFirst("(?m)^.*\\| ACK .*\n.*\\| quiet .*$", "| | quiet | 1s | | |"));

        assertFailsAt(result, "2", "ACK");
    }

    @Test
    void speechWithoutTheFloorFailsTheStep() throws Exception {
        // With the subtype of table -6 the radio reads a grant, of which the server knows nothing.
        Result result = run(textOf("6.1.1.20")
                .replaceFirst("(?m)\\| Floor Granted .*$", "| Floor Idle | -6 | |\n| | --> | Floor Release | | |"));

        assertFailsAt(result, "2", "RTP without the floor");
    }

    private static Result run(String text) {
        CaseText spoilt = caseOf(text);
        return StepRunner.run(spoilt.table(), () -> spoilt.bench(Rig.loopback()), retry -> {});
    }

    private static void assertFailsAt(Result result, String number, String came) {
        assertThat(result.firstFailure().orElseThrow().toString())
                .startsWith("step " + number + " ")
                .contains("; came " + came);
        assertThat(result.purposes())
                .extracting(Purpose::verdict)
                .containsExactly(Verdict.FAIL, Verdict.NOT_RUN, Verdict.NOT_RUN);
    }

    private static String textOf(String name) {
        return CaseText.resource(name + ".txt");
    }

    private static CaseText caseOf(String text) {
        return new CaseText("spoilt.txt", text, Protection.NONE, Protection.NONE);
    }

    /** Notes what the spoilt rows find, and goes on, so that one run serves them all. It spends no time on speech. */
    private record Spoiler(Bench bench, Map<String, String> found) implements Bench {
        @Override
        public Finding perform(String step, Row row) throws Mismatch, BrokenRig {
            if (row.verb().equals("quiet") || row.what().equals("RTP")) return new Finding("", "");
            String spoils = IntStream.range(0, SPOILS.size())
                    .filter(i -> SPOILS.get(i).subList(0, 2).equals(List.of(step, row.what())))
                    .mapToObj(i -> " spoil-" + i)
                    .collect(Collectors.joining());
            try {
                return bench.perform(
                        step, new Row(row.verb(), row.what(), row.contents() + spoils, row.when(), row.line()));
            } catch (Mismatch mismatch) {
                if (spoils.isEmpty()) throw mismatch;
                found.put(step + row.what(), mismatch.finding().came());
                return mismatch.finding();
            }
        }

        @Override
        public List<String> parties() {
            return bench.parties();
        }

        @Override
        public List<Arrow> trace() {
            return bench.trace();
        }

        @Override
        public String firmware() {
            return bench.firmware();
        }

        @Override
        public void close() {
            bench.close();
        }
    }
}
