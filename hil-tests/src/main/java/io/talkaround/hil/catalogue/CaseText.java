package io.talkaround.hil.catalogue;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.talkaround.firmware.toml.TextFile;
import io.talkaround.hil.realtime.Proofreader;
import io.talkaround.hil.realtime.Protection;
import io.talkaround.hil.realtime.RealTimeBench;
import io.talkaround.hil.rig.Rig;
import io.talkaround.hil.steptable.Bench;
import io.talkaround.hil.steptable.Line;
import io.talkaround.hil.steptable.Mistakes;
import io.talkaround.hil.steptable.Sections;
import io.talkaround.hil.steptable.StepTable;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;

/** The file of a real-time case, ours or a user's, behind the shared file of its bearer. */
public final class CaseText {
    private static final List<String> BEARERS = List.of("direct", "network");

    private final Mistakes mistakes = new Mistakes();
    private final boolean onNetwork;
    private final Protection protection;
    private final StepTable table;

    public CaseText(String file, String text, Protection ifOnNetwork, Protection ifOffNetwork) {
        List<Line> bearer = new Sections("", new Mistakes()).add(file, text).lines("bearer");
        for (Line line : bearer) {
            if (BEARERS.stream().noneMatch(line.text()::equalsIgnoreCase))
                mistakes.add(line, TextFile.unknown("bearer", line.text(), BEARERS));
            else if (!line.equals(bearer.get(0))) mistakes.add(line, "a case has one bearer.");
        }
        onNetwork = !bearer.isEmpty() && bearer.get(0).text().equalsIgnoreCase("network");
        protection = onNetwork ? ifOnNetwork : ifOffNetwork;
        String shared = onNetwork ? "network.txt" : "direct.txt";
        Sections sections = new Sections(protection.word(), mistakes)
                .add("the rig's " + shared, resource(shared))
                .add(file, text);
        if (sections.lines("steps").stream().noneMatch(line -> line.file().equals(file)))
            mistakes.add(new Line(file, 1, ""), "the file has no rows under \"== steps\". Is it the right file?");
        table = new StepTable(sections, mistakes);
    }

    /** A file of the catalogue. */
    public static String resource(String name) {
        try (InputStream in = requireNonNull(CaseText.class.getResourceAsStream(name), name)) {
            return new String(in.readAllBytes(), UTF_8);
        } catch (IOException trouble) {
            throw new UncheckedIOException(trouble);
        }
    }

    /** Those of its layout come first, and the others once those are mended. */
    List<Mistakes.Mistake> proofread() throws IOException {
        if (mistakes.all().isEmpty()) Proofreader.read(table, onNetwork, protection, mistakes);
        return mistakes.all();
    }

    public StepTable table() {
        return table;
    }

    public Bench bench(Rig rig) {
        return onNetwork
                ? RealTimeBench.onNetwork(rig, table, protection)
                : RealTimeBench.offNetwork(rig, table, protection);
    }
}
