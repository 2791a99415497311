package io.talkaround.hil.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.talkaround.hil.result.Case;
import io.talkaround.hil.result.Purpose;
import io.talkaround.hil.result.Result;
import io.talkaround.hil.result.Step;
import io.talkaround.hil.result.Verdict;
import java.io.IOException;
import java.io.InputStream;
import java.net.URLEncoder;
import java.util.List;
import java.util.function.Predicate;

/** One page that needs no other file and runs no script. */
final class HtmlReport {
    /** With no more cases than this, those that passed are unfolded too. */
    private static final int FEW = 2;

    private final StringBuilder html = new StringBuilder();

    private HtmlReport() {}

    static String of(List<Outcome> outcomes, String rig) throws IOException {
        HtmlReport page = new HtmlReport();
        page.head(outcomes, rig);
        page.section(
                "Cases that did not pass", outcomes, outcome -> outcome.result().verdict() != Verdict.PASS);
        page.section("Cases of the standards", outcomes, outcome -> passed(outcome, Case.Origin.STANDARD));
        page.section("Cases of our own", outcomes, outcome -> passed(outcome, Case.Origin.OURS));
        page.section("Cases from files", outcomes, outcome -> passed(outcome, Case.Origin.USER));
        return page.html.append("</main></body></html>\n").toString();
    }

    private static boolean passed(Outcome outcome, Case.Origin origin) {
        return outcome.result().verdict() == Verdict.PASS && outcome.of().origin() == origin;
    }

    private void head(List<Outcome> outcomes, String rig) throws IOException {
        put("""
                <!DOCTYPE html>
                <html lang="en"><head><meta charset="utf-8">
                <meta name="viewport" content="width=device-width, initial-scale=1">
                <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
                <title>Talkaround conformance: %s</title><style>
                """, Outcome.summary(outcomes));
        try (InputStream style = requireNonNull(HtmlReport.class.getResourceAsStream("report.css"))) {
            html.append(new String(style.readAllBytes(), UTF_8));
        }
        put(
                """
                </style></head><body><main><h1>Talkaround conformance</h1>
                <p class="total %s">%s</p>
                <p class="about">Run at %s by Talkaround %s. Firmware under test: %s. Rig of the real-time cases: %s.</p>
                """,
                Outcome.count(outcomes, Verdict.PASS) == outcomes.size() ? Verdict.PASS : Verdict.FAIL,
                Outcome.summary(outcomes),
                outcomes.get(0).began().truncatedTo(java.time.temporal.ChronoUnit.SECONDS),
                Result.THIS_BUILD,
                Outcome.firmware(outcomes),
                rig);
    }

    private void section(String title, List<Outcome> all, Predicate<Outcome> belongs) {
        if (all.stream().noneMatch(belongs)) return;
        put("<h2>%s</h2>\n", title);
        all.stream().filter(belongs).forEach(outcome -> show(outcome, all.size() <= FEW));
    }

    private void show(Outcome outcome, boolean unfold) {
        Case shown = outcome.of();
        Result result = outcome.result();
        put(
                "<details class=\"case\" id=\"%s\"%s><summary>",
                shown.name(), unfold || result.verdict() != Verdict.PASS ? " open" : "");
        badge(result.verdict());
        put("<b>%s</b><span>%s</span></summary>\n", shown.name(), shown.title());
        put(
                "<p class=\"about\">%s Firmware %s. Took %s s. Packets: <a href=\"./%s.pcap\">%s.pcap</a></p>\n",
                switch (shown.origin()) {
                    case STANDARD -> "Follows " + shown.source() + ".";
                    case OURS -> "Our own case, not one of a standard. It exercises " + shown.source() + ".";
                    case USER ->
                        "From a user's file." + (shown.source().isEmpty() ? "" : " Source: " + shown.source() + ".");
                },
                result.firmware(),
                Outcome.seconds(outcome.took()),
                URLEncoder.encode(shown.name(), UTF_8).replace("+", "%20"),
                shown.name());
        result.firstFailure().ifPresent(step -> {
            put("<div class=\"failure %s\"><b>Step %s: %s</b>", step.verdict(), step.number(), step.text());
            if (step.verdict() == Verdict.BROKEN_RIG)
                put("<p>The rig is broken, so this says nothing of the radio.</p>");
            finding(step);
            put("</div>\n");
        });
        purposes(result.purposes());
        put("<div class=\"columns\"><div class=\"diagram\">");
        html.append(Ladder.of(result, shown.name()));
        put("</div>");
        steps(result.steps());
        put("</div></details>\n");
    }

    private void purposes(List<Purpose> purposes) {
        if (purposes.isEmpty()) return;
        put("<table><tr><th>TP</th><th>Test purpose</th><th>Verdict</th></tr>\n");
        for (Purpose purpose : purposes) {
            put("<tr><td>%s</td><td>%s</td><td>", purpose.number(), purpose.text());
            badge(purpose.verdict());
            put("</td></tr>\n");
        }
        put("</table>\n");
    }

    private void steps(List<Step> steps) {
        put(
                "<table><tr><th>Step</th><th>Procedure (unfold one for what was expected and what came)</th><th>Verdict</th></tr>\n");
        for (Step step : steps) {
            put("<tr><td>%s</td><td>", step.number());
            if (step.verdict() == Verdict.NOT_RUN) {
                put("<span class=\"about\">%s</span>", step.text());
            } else {
                put("<details%s><summary>%s</summary>", step.verdict() == Verdict.PASS ? "" : " open", step.text());
                finding(step);
                put("</details>");
            }
            put("</td><td>");
            badge(step.verdict());
            put("</td></tr>\n");
        }
        put("</table>");
    }

    private void finding(Step step) {
        put("<dl>");
        if (!step.expected().isEmpty()) put("<dt>Expected</dt><dd>%s</dd>", step.expected());
        put("<dt>Came</dt><dd>%s</dd></dl>", step.came());
    }

    private void badge(Verdict verdict) {
        put("<span class=\"badge %s\">%s</span>", verdict, Outcome.word(verdict));
    }

    private void put(String template, Object... values) {
        html.append(Markup.fill(template, values));
    }
}
