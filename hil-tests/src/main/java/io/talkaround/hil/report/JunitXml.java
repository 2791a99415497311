package io.talkaround.hil.report;

import io.talkaround.firmware.toml.Setting;
import io.talkaround.hil.result.Result;
import io.talkaround.hil.result.Verdict;
import java.time.Duration;
import java.util.List;
import java.util.stream.Collectors;

/** The results as CI servers read them. A broken rig is an error, not a failure. */
final class JunitXml {
    private JunitXml() {}

    static String of(List<Outcome> outcomes, String rig) {
        StringBuilder xml = new StringBuilder("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n");
        xml.append(Markup.fill(
                "<testsuite name=\"talkaround-hil\" tests=\"%s\" failures=\"%s\" errors=\"%s\" skipped=\"0\" time=\"%s\">\n",
                outcomes.size(),
                Outcome.count(outcomes, Verdict.FAIL),
                Outcome.count(outcomes, Verdict.BROKEN_RIG),
                Outcome.seconds(outcomes.stream().map(Outcome::took).reduce(Duration.ZERO, Duration::plus))));
        xml.append(Markup.fill("""
                  <properties>
                    <property name="firmware" value="%s"/>
                    <property name="rig" value="%s"/>
                    <property name="rig-version" value="%s"/>
                  </properties>
                """, Outcome.firmware(outcomes), rig, Result.THIS_BUILD));
        for (Outcome outcome : outcomes) {
            xml.append(Markup.fill(
                    "  <testcase name=\"%s\" classname=\"%s\" time=\"%s\">\n",
                    outcome.of().name(), Setting.wordFor(outcome.of().origin()), Outcome.seconds(outcome.took())));
            Verdict verdict = outcome.result().verdict();
            if (verdict != Verdict.PASS) {
                xml.append(Markup.fill(
                        "    <%1$s type=\"%2$s\" message=\"%3$s\">%3$s</%1$s>\n",
                        verdict == Verdict.BROKEN_RIG ? "error" : "failure", Outcome.word(verdict), outcome.reason()));
            }
            String purposes = outcome.result().purposes().stream()
                    .map(purpose -> "TP " + purpose.number() + ": " + Outcome.word(purpose.verdict()))
                    .collect(Collectors.joining("\n"));
            if (!purposes.isEmpty()) xml.append(Markup.fill("    <system-out>%s</system-out>\n", purposes));
            xml.append("  </testcase>\n");
        }
        return xml.append("</testsuite>\n").toString();
    }
}
