package io.talkaround.hil.report;

import io.talkaround.hil.result.Arrow;
import io.talkaround.hil.result.Result;
import io.talkaround.hil.result.Step;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** A result's trace as an SVG ladder diagram. A run of speech packets is one rung for each talker. */
final class Ladder {
    private static final int GUTTER = 104, TOP = 44, RUNG = 28, MARGIN = 60;
    private static final int NARROWEST = 190;
    private static final double CHARACTER = 6.6;

    private record Rung(Arrow arrow, int count) {
        String label() {
            return count == 1 ? arrow.label() : arrow.label() + " × " + count;
        }
    }

    private final Result result;
    private final List<Rung> rungs = new ArrayList<>();
    private final int spacing;
    private final int width;
    private final StringBuilder svg = new StringBuilder();

    private Ladder(Result result) {
        this.result = result;
        result.trace().forEach(this::add);
        spacing = Math.max(
                NARROWEST,
                rungs.stream()
                        .filter(rung -> span(rung) > 0)
                        .mapToInt(rung -> room(rung) / span(rung))
                        .max()
                        .orElse(0));
        int notes = rungs.stream()
                .filter(rung -> span(rung) == 0)
                .mapToInt(rung -> x(rung.arrow().from()) + room(rung))
                .max()
                .orElse(0);
        width = Math.max(
                notes, GUTTER + 2 * MARGIN + spacing * (result.parties().size() - 1));
    }

    static String of(Result result, String caseName) {
        return new Ladder(result).draw(caseName);
    }

    private void add(Arrow arrow) {
        for (int last = rungs.size() - 1;
                last >= 0 && isSpeech(arrow) && isSpeech(rungs.get(last).arrow());
                last--) {
            Rung run = rungs.get(last);
            if (run.arrow().label().equals(arrow.label())
                    && run.arrow().from().equals(arrow.from())
                    && run.arrow().to().equals(arrow.to())) {
                rungs.set(last, new Rung(run.arrow(), run.count() + 1));
                return;
            }
        }
        rungs.add(new Rung(arrow, 1));
    }

    private String draw(String caseName) {
        Optional<Step> failure = result.firstFailure();
        int height = TOP + RUNG * (rungs.size() + (failure.isPresent() ? 1 : 0)) + 8;
        put(
                "<svg class=\"ladder\" role=\"img\" aria-label=\"Ladder diagram of %1$s\" width=\"%2$s\" viewBox=\"0 0 %2$s %3$s\">",
                caseName, width, height);
        drawSteps(failure.map(Step::number));
        put(
                "<text class=\"dim\" x=\"8\" y=\"24\">step</text><text class=\"dim end\" x=\"%s\" y=\"24\">s</text>",
                GUTTER - 8);
        for (String party : result.parties()) {
            put("<path class=\"life\" d=\"M%s 32V%s\"/>", x(party), height);
            put("<rect class=\"party\" x=\"%s\" y=\"6\" width=\"96\" height=\"26\" rx=\"5\"/>", x(party) - 48);
            put("<text class=\"name mid\" x=\"%s\" y=\"24\">%s</text>", x(party), party);
        }
        for (int i = 0; i < rungs.size(); i++) drawRung(rungs.get(i), TOP + RUNG * i + 20);
        failure.ifPresent(step -> put(
                "<text class=\"stop\" x=\"8\" y=\"%s\">Stopped at step %s: %s</text>",
                height - 14, step.number(), Outcome.word(step.verdict())));
        return svg.append("</svg>").toString();
    }

    /** A band behind every other step, and a red one behind the step that failed. */
    private void drawSteps(Optional<String> failed) {
        boolean shaded = false;
        for (int i = 0; i < rungs.size(); i++) {
            String step = rungs.get(i).arrow().step();
            boolean begins = i == 0 || !step.equals(rungs.get(i - 1).arrow().step());
            shaded ^= begins;
            boolean wrong = failed.equals(Optional.of(step));
            if (shaded || wrong) {
                put(
                        "<rect class=\"%s\" y=\"%s\" width=\"%s\" height=\"%s\"/>",
                        wrong ? "wrong" : "band", TOP + RUNG * i, width, RUNG);
            }
            if (begins) put("<text class=\"step\" x=\"8\" y=\"%s\">%s</text>", TOP + RUNG * i + 19, step);
        }
    }

    private void drawRung(Rung rung, int y) {
        Arrow arrow = rung.arrow();
        int from = x(arrow.from());
        int to = x(arrow.to());
        put("<text class=\"dim end\" x=\"%s\" y=\"%s\">%s</text>", GUTTER - 8, y - 1, Outcome.seconds(arrow.at()));
        if (from == to) {
            put("<g class=\"note\"><circle cx=\"%s\" cy=\"%s\" r=\"4\"/>", from, y - 5);
            put("<text x=\"%s\" y=\"%s\">%s</text></g>\n", from + 10, y - 1, rung.label());
            return;
        }
        int back = to > from ? -8 : 8;
        put("<g class=\"%s\">", arrow.packet() == null ? "mmi" : isSpeech(arrow) ? "speech" : "air");
        put("<path class=\"shaft\" d=\"M%s %sH%s\"/>", from, y, to + back);
        put("<path d=\"M%s %sl%s -4v8z\"/>", to, y, back);
        put("<text class=\"mid\" x=\"%s\" y=\"%s\">%s</text></g>\n", (from + to) / 2, y - 5, rung.label());
    }

    private static boolean isSpeech(Arrow arrow) {
        return arrow.label().startsWith("RTP");
    }

    private int span(Rung rung) {
        return Math.abs(result.parties().indexOf(rung.arrow().to())
                - result.parties().indexOf(rung.arrow().from()));
    }

    private static int room(Rung rung) {
        return (int) (rung.label().length() * CHARACTER) + 28;
    }

    private int x(String party) {
        return GUTTER + MARGIN + spacing * result.parties().indexOf(party);
    }

    private void put(String template, Object... values) {
        svg.append(Markup.fill(template, values));
    }
}
