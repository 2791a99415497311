package io.talkaround.hil.bench;

import com.fasterxml.jackson.jr.ob.JSON;
import io.talkaround.audio.AudioException;
import io.talkaround.firmware.cli.Failure;
import io.talkaround.firmware.cli.Subcommand;
import io.talkaround.hil.demo.Utterance;
import io.talkaround.hil.process.Scratch;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code talkaround bench}. */
@Command(name = "bench", description = "Measure the figures of docs/performance.md. Keep the machine idle meanwhile.")
public final class BenchCommand implements Subcommand, Callable<Integer> {
    private static final int FORMAT = 1;
    private static final List<String> ON_REQUEST = List.of("mouth-to-ear-clean", "cpu-ratio", "long-talk", "soak");
    private static final String WORDS =
            "Engine two is on scene. We have heavy smoke on the second floor, and are pulling a line to the rear.";

    @Parameters(
            paramLabel = "NAME",
            description =
                    "The measurements to take. Default: all but mouth-to-ear-clean, cpu-ratio, long-talk and soak.")
    private List<String> names = List.of();

    @Option(names = "--json", description = "Print the figures as one JSON object.")
    private boolean json;

    @Option(names = "--quick", description = "Take too few samples to trust, only to see that it all runs.")
    private boolean quick;

    @Option(
            names = "--words",
            paramLabel = "DIR",
            description =
                    "For words: rhyme test lists, each a WAV file with six words, one at the start of each second. Default: synthesised ones.")
    private @Nullable Path words;

    private Map<String, Measurement> measurements() throws Failure {
        Map<String, Measurement> all = new LinkedHashMap<>();
        all.put("mouth-to-ear", new MouthToEar(true));
        all.put("mouth-to-ear-clean", new MouthToEar(false));
        all.put("words", new Words(words == null ? null : WordLists.read(words)));
        all.put("floor", new DirectFloor());
        all.put("clipping", new Clipping());
        all.put("cpu", new CallCost(true));
        all.put("cpu-ratio", new CallCost(false));
        all.put("idle", new Idle());
        all.put("service", new Service());
        all.put("welfare", new WelfareCost());
        all.put("start", new StartUp());
        all.put("scale", new Scale());
        all.put("flood", new Flood());
        all.put("network-floor", new NetworkFloor());
        all.put("fall-back", new FallBack());
        all.put("gateway", new GatewayCost());
        all.put("serial", new SerialRate());
        all.put("rekey", new Rekey());
        all.put("team", new TeamBundle());
        all.put("long-talk", new LongTalk());
        all.put("soak", new Soak());
        return all;
    }

    @Override
    public Integer call() throws Failure, InterruptedException {
        Map<String, Measurement> chosen = measurements();
        for (String name : names) {
            if (!chosen.containsKey(name)) {
                throw Failure.badInput("There is no measurement '" + name + "'. There are: "
                        + String.join(", ", chosen.keySet()) + ".");
            }
        }
        if (!names.isEmpty()) chosen.keySet().retainAll(names);
        else chosen.keySet().removeAll(ON_REQUEST);
        List<Figure> figures = new ArrayList<>();
        try (Scratch folder = new Scratch()) {
            short[] speech = Sounds.read(Utterance.synthesise("en-us", WORDS, folder.resolve("speech.wav"))
                    .file());
            for (Measurement measurement : chosen.values()) {
                try (Workbench bench = new Workbench(speech, quick)) {
                    List<Figure> taken = measurement.take(bench);
                    if (!json) taken.forEach(BenchCommand::print);
                    figures.addAll(taken);
                }
            }
            if (json) System.out.println(toJson(figures));
        } catch (IOException | AudioException trouble) {
            throw Failure.jobFailed("A measurement has failed. " + trouble.getMessage());
        }
        return 0;
    }

    private static void print(Figure figure) {
        String verdict = figure.limit() == null
                ? ""
                : (figure.isMet() ? "met: " : "MISSED: ")
                        + (figure.isLeast() ? "at least " : "at most ")
                        + rounded(figure.limit());
        System.out.println("%-44s %10s %-8s %s"
                .formatted(figure.name(), rounded(figure.value()), figure.unit(), verdict)
                .stripTrailing());
    }

    private String toJson(List<Figure> figures) throws IOException {
        Map<String, Object> byName = new LinkedHashMap<>();
        for (Figure figure : figures) {
            Map<String, Object> members = new LinkedHashMap<>();
            members.put("value", figure.value());
            members.put("unit", figure.unit());
            if (figure.limit() != null) {
                members.put(figure.isLeast() ? "at-least" : "at-most", figure.limit());
                members.put("met", figure.isMet());
            }
            byName.put(figure.name(), members);
        }
        return JSON.std.asString(new TreeMap<>(Map.of("format", FORMAT, "quick", quick, "figures", byName)));
    }

    private static String rounded(double value) {
        return BigDecimal.valueOf(value)
                .round(new MathContext(3))
                .stripTrailingZeros()
                .toPlainString();
    }
}
