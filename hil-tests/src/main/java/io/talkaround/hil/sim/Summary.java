package io.talkaround.hil.sim;

import com.fasterxml.jackson.jr.ob.JSON;
import java.io.IOException;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalLong;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The outcome of {@code talkaround sim}, as text or JSON. Nothing in it depends on the machine or the time of day. */
record Summary(long seed, int runs, Span radios, Span loss, double minutes, int gateways, Figures figures) {
    private static final int FORMAT = 1;
    private static final int[] PERCENTILES = {50, 90, 95, 99, 100};

    String text() {
        StringBuilder text = new StringBuilder();
        text.append(runs == 1 ? "Seed " + seed : "Seeds " + seed + " to " + (seed + runs - 1))
                .append(": " + radios + " radios, loss " + loss + ", " + Scenario.plain(minutes) + " min\n\n")
                .append(row("Times in ms", "count", Arrays.stream(PERCENTILES).mapToObj(Summary::nameOf)))
                .append(row("Access", figures.access))
                .append(row("Wait in the queue", figures.queueWait))
                .append(row("Merging of calls", figures.merge))
                .append(row("Lost Floor Release", figures.lostRelease))
                .append(format(
                        "\nSomebody talks %.2f %% of the time, and two or more %.2f %% (at most %s s on end).\n\n",
                        100 * figures.talkShare(),
                        100 * figures.twoTalkerShare(),
                        Agenda.seconds(figures.longestOverlapNs())));
        text.append(row("First words, in %", "count", Stream.of("played", "frames")));
        for (FirstWords.Burst burst : FirstWords.Burst.values())
            text.append(row(keyOf(burst).replace('-', ' '), figures.wordsOf(burst)));
        text.append('\n');
        for (Figures.Count what : Figures.Count.values())
            text.append(row(keyOf(what).replace('-', ' '), figures.countOf(what), Stream.empty()));
        if (gateways > 0) text.append(crossingText());
        text.append('\n');
        for (Invariant invariant : Invariant.of(gateways)) {
            long broken = runsThatBroke(invariant);
            text.append(format(
                    "%-42s%s\n", invariant.claim(), broken == 0 ? "held" : "BROKEN in " + broken + " of " + runs));
        }
        return text.toString();
    }

    private String crossingText() {
        CrossingFigures crossing = figures.crossing;
        return "\n" + row("Gateways, in ms", "count", Arrays.stream(PERCENTILES).mapToObj(Summary::nameOf))
                + row("Takeover", crossing.takeover) + row("Two active", crossing.twoActive)
                + row("Refused talker told", crossing.refusal)
                + "\n" + row("Frames, in %", "count", Stream.of("crossed")) + row("first 400 ms", crossing.firstFrames)
                + row("all", crossing.allFrames)
                + "\n" + row("frames doubled", crossing.doubledFrames, Stream.empty())
                + row("outages", crossing.outages, Stream.empty())
                + row("alerts left over", crossing.leftToTheDispatcher, Stream.empty());
    }

    private static String row(String name, CrossingFigures.Share share) {
        return row(name, share.count, Stream.of(share.count == 0 ? "-" : format("%.1f", 100 * share.value())));
    }

    private static String row(String name, Times times) {
        return row(
                name,
                times.count(),
                Arrays.stream(PERCENTILES)
                        .mapToObj(times::percentileMs)
                        .map(ms -> ms.isPresent() ? Long.toString(ms.getAsLong()) : "-"));
    }

    private static String row(String name, WordCount words) {
        return row(
                name,
                words.count(),
                Stream.of(words.playedShare(), words.frameShare())
                        .map(share -> words.count() == 0 ? "-" : format("%.1f", 100 * share)));
    }

    private static String row(String name, Object count, Stream<String> cells) {
        return format(
                "%-20s%12s%s\n",
                name, count, cells.map(cell -> format("%8s", cell)).collect(Collectors.joining()));
    }

    String json() throws IOException {
        Map<String, Object> all = new LinkedHashMap<>();
        all.put("format", FORMAT);
        all.put("seed", seed);
        all.put("runs", runs);
        all.put(
                "radios",
                radios.from() == radios.to()
                        ? (Object) (int) radios.from()
                        : List.of((int) radios.from(), (int) radios.to()));
        all.put("loss", loss.from() == loss.to() ? (Object) loss.from() : List.of(loss.from(), loss.to()));
        all.put("minutes", minutes);
        all.put("access-ms", json(figures.access));
        all.put("queue-wait-ms", json(figures.queueWait));
        all.put("merge-ms", json(figures.merge));
        all.put("lost-release-ms", json(figures.lostRelease));
        Map<String, Object> words = new LinkedHashMap<>();
        for (FirstWords.Burst burst : FirstWords.Burst.values()) words.put(keyOf(burst), json(figures.wordsOf(burst)));
        all.put("first-words", words);
        all.put("talk-share", rounded(figures.talkShare()));
        all.put("two-talker-share", rounded(figures.twoTalkerShare()));
        all.put("longest-overlap-ms", figures.longestOverlapNs() / Agenda.MS);
        Map<String, Long> counts = new LinkedHashMap<>();
        for (Figures.Count what : Figures.Count.values()) counts.put(keyOf(what), figures.countOf(what));
        all.put("counts", counts);
        if (gateways > 0) all.put("gateways", json(figures.crossing));
        Map<String, Boolean> held = new LinkedHashMap<>();
        for (Invariant invariant : Invariant.of(gateways)) held.put(invariant.key(), runsThatBroke(invariant) == 0);
        all.put("invariants", held);
        all.put("violations", figures.violations().stream().map(Summary::json).toList());
        return JSON.std.with(JSON.Feature.WRITE_NULL_PROPERTIES).asString(all) + "\n";
    }

    private Map<String, @Nullable Object> json(CrossingFigures crossing) {
        Map<String, @Nullable Object> members = new LinkedHashMap<>();
        members.put("count", gateways);
        members.put("takeover-ms", json(crossing.takeover));
        members.put("two-active-ms", json(crossing.twoActive));
        members.put("refusal-ms", json(crossing.refusal));
        members.put(
                "first-frame-share", crossing.firstFrames.count == 0 ? null : rounded(crossing.firstFrames.value()));
        members.put("frame-share", crossing.allFrames.count == 0 ? null : rounded(crossing.allFrames.value()));
        members.put("doubled-frames", crossing.doubledFrames);
        members.put("outages", crossing.outages);
        members.put("alerts-left-over", crossing.leftToTheDispatcher);
        return members;
    }

    private static Map<String, @Nullable Long> json(Times times) {
        Map<String, @Nullable Long> members = new LinkedHashMap<>();
        members.put("count", times.count());
        for (int percent : PERCENTILES) {
            OptionalLong ms = times.percentileMs(percent);
            members.put(nameOf(percent), ms.isPresent() ? ms.getAsLong() : null);
        }
        return members;
    }

    private static Map<String, @Nullable Number> json(WordCount words) {
        Map<String, @Nullable Number> members = new LinkedHashMap<>();
        members.put("count", words.count());
        members.put("played-share", words.count() == 0 ? null : rounded(words.playedShare()));
        members.put("frame-share", words.count() == 0 ? null : rounded(words.frameShare()));
        return members;
    }

    private static Map<String, Object> json(Violation violation) {
        Map<String, Object> members = new LinkedHashMap<>();
        members.put("invariant", violation.invariant().key());
        members.put("seed", violation.scenario().seed());
        members.put("t", violation.atNs() / Agenda.MS);
        members.put("radio", violation.radio());
        members.put("message", violation.what());
        members.put("command", violation.scenario().command());
        return members;
    }

    private long runsThatBroke(Invariant invariant) {
        return figures.violations().stream()
                .filter(found -> found.invariant() == invariant)
                .count();
    }

    private static double rounded(double share) {
        return Math.round(share * 1e6) / 1e6;
    }

    private static String nameOf(int percentile) {
        return percentile == 100 ? "max" : "p" + percentile;
    }

    private static String keyOf(Enum<?> what) {
        return what.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    @SuppressWarnings("AnnotateFormatMethod")
    private static String format(String pattern, Object... values) {
        return String.format(Locale.ROOT, pattern, values);
    }
}
