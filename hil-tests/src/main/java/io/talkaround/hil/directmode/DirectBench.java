package io.talkaround.hil.directmode;

import static java.util.Objects.requireNonNull;

import io.talkaround.audio.AudioException;
import io.talkaround.audio.wav.Wav;
import io.talkaround.hil.process.Scratch;
import io.talkaround.hil.result.Arrow;
import io.talkaround.hil.rig.BrokenRig;
import io.talkaround.hil.rig.Rig;
import io.talkaround.hil.rig.Site;
import io.talkaround.hil.ssue.Channel;
import io.talkaround.hil.ssue.Message;
import io.talkaround.hil.ssue.Ports;
import io.talkaround.hil.steptable.Bench;
import io.talkaround.hil.steptable.Finding;
import io.talkaround.hil.steptable.Mismatch;
import io.talkaround.hil.steptable.Row;
import io.talkaround.hil.steptable.StepTable;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Carries out the verbs of an off-network case, which docs/hil.md lists. User A has the device, user B has SS-UE1. */
public final class DirectBench implements Bench {
    private static final Ports DEVICE_PORTS = new Ports(20_020, 20_022);
    private static final Pattern REPEATED = Pattern.compile("(\\d+) x (\\w+)");
    private static final String WITHIN = "within ";

    /** The case's own section "codeplug" follows, so it can add keys of the group, and tables. */
    private static final String CODEPLUG = """
            format = 1
            [user]
            id = "$A"
            [direct]
            interface = "$link"
            address = "$address-A"
            ssrc = $ssrc-A
            [private]
            speech-port = $speech-port-A
            floor-port = $floor-port-A
            [[group]]
            name = "fire"
            id = "$group"
            multicast = "$multicast"
            speech-port = $speech-port
            floor-port = $floor-port
            queueing = true
            members = [{ id = "$B", priority = 12, address = "$address-B" }]
            """;

    private record Parts(Site site, Scratch scratch, Device device, Simulator simulator, Observer observer) {}

    private final Rig rig;
    private final StepTable table;
    private final Trace trace = new Trace();
    private final Contents contents = new Contents();
    private final Stopwatch stopwatch;
    private final Deque<AutoCloseable> started = new ArrayDeque<>();
    private final Map<String, Sentence> sentences = new HashMap<>();
    private @Nullable Parts parts;
    private String framesOfB = "";
    private boolean privateCall;

    public DirectBench(Rig rig, StepTable table) {
        this.rig = rig;
        this.table = table;
        stopwatch = new Stopwatch(table.text("codeplug"), rig.tolerance());
    }

    @Override
    public Finding perform(String step, Row row) throws Mismatch, BrokenRig {
        trace.enter(step);
        try {
            if (parts == null) parts = setUp();
            try {
                return perform(row, parts);
            } catch (Mismatch mismatch) {
                if (parts.observer().metSilence()) checkLink(parts);
                throw mismatch;
            }
        } catch (IOException | AudioException trouble) {
            throw new BrokenRig("The rig cannot handle its speech files: " + trouble.getMessage());
        } catch (InterruptedException stop) {
            Thread.currentThread().interrupt();
            throw new BrokenRig("The rig was interrupted.");
        }
    }

    private Finding perform(Row row, Parts at)
            throws Mismatch, BrokenRig, IOException, AudioException, InterruptedException {
        return switch (row.verb()) {
            case "power" -> power(row.what().equals("on"), at);
            case "user" -> press(row.what(), at);
            case "<--" -> send(row, at);
            case "-->" -> row.what().equals(Message.SPEECH) ? listen(row, at) : expect(row, at);
            case "tells" -> at.observer().event(row.what(), row.when());
            case "state" -> at.observer().state(row.what(), row.when());
            case "quiet" -> at.observer().quiet(Stopwatch.duration(row.what()));
            case "speaker" ->
                sentenceOf("B")
                        .findIn(Wav.read(Files.write(
                                at.scratch().resolve("speaker.wav"), at.device().speaker())));
            case "none" -> new Finding("", "nothing to do: " + row.what());
            default -> throw new IllegalArgumentException("No such row: " + row);
        };
    }

    private Finding power(boolean on, Parts at) throws Mismatch, BrokenRig, IOException {
        if (on) {
            at.device()
                    .powerOn(
                            contents.fill(CODEPLUG + table.text("codeplug") + "\n"),
                            Files.readAllBytes(sentenceOf("A").file()));
            return new Finding("the event ready", "the event ready");
        }
        at.device().powerOff();
        at.observer().requireNoMessage();
        return new Finding("exit status 0", "exit status 0");
    }

    private Finding press(String command, Parts at) throws Mismatch, BrokenRig {
        at.observer().requireNoMessage();
        stopwatch.stimulus();
        at.device().command(command);
        return new Finding("", "user: " + command);
    }

    private Finding send(Row row, Parts at) throws BrokenRig {
        Map<String, String> elements = table.contents(row.contents());
        String described = Contents.describe(
                row.what(), contents.compose(row.what(), elements).fields());
        Channel channel = Channel.of(row.what());
        if (channel == Channel.SPEECH) elements.put("Frames", framesOfB);
        if (channel == Channel.CALL_CONTROL) privateCall = row.what().startsWith("PRIVATE");
        Message message = contents.compose(row.what(), elements);
        at.observer().noteSent(message);
        stopwatch.stimulus();
        if (privateCall) at.simulator().send(message, at.site().device().address(), DEVICE_PORTS.of(channel));
        else at.simulator().send(message, at.site().multicast(), Ports.GROUP.of(channel));
        if (row.when().startsWith(WITHIN))
            stopwatch.requireWithin(
                    row.when().substring(WITHIN.length()), at.observer().lastHeardNs());
        return new Finding("", "SS-UE1 sent " + described);
    }

    private Finding expect(Row row, Parts at) throws Mismatch, BrokenRig, InterruptedException {
        Matcher repeated = REPEATED.matcher(row.when());
        int times = repeated.matches() ? Integer.parseInt(repeated.group(1)) : 1;
        String timer = repeated.matches() ? repeated.group(2) : row.when();
        StringJoiner expected = new StringJoiner("\n");
        StringJoiner came = new StringJoiner("\n");
        for (int i = 0; i < times; i++) {
            Finding one =
                    at.observer().message(row.what(), table.contents(row.contents()), destination(row, at), timer);
            expected.add(one.expected());
            came.add(one.came());
        }
        return new Finding(expected.toString(), came.toString());
    }

    private Finding listen(Row row, Parts at) throws Mismatch, BrokenRig, AudioException, InterruptedException {
        Sentence said = sentenceOf("A");
        List<String> frames =
                at.observer().speech(said.frameCount(), table.contents(row.contents()), destination(row, at));
        return said.findIn(Sentence.decode(frames));
    }

    /** Where the device has to send it. */
    private String destination(Row row, Parts at) {
        Channel channel = Channel.of(row.what());
        return privateCall
                ? at.site().simulator().address() + ":" + Ports.SS_UE1.of(channel)
                : at.site().multicast() + ":" + Ports.GROUP.of(channel);
    }

    private Sentence sentenceOf(String user) {
        return requireNonNull(sentences.get(user));
    }

    private void checkLink(Parts at) throws BrokenRig, InterruptedException {
        at.simulator().close();
        at.device().close();
        LinkCheck.run(
                at.site(), trace.arrows().stream().anyMatch(arrow -> arrow.to().equals(Trace.SIMULATOR)));
    }

    private Parts setUp() throws BrokenRig, IOException, AudioException, InterruptedException {
        Site site = own(rig.builder().setUp());
        Scratch scratch = own(new Scratch());
        defineNames(site);
        sentences.put("A", Sentence.synthesise("en-us+f3", "Copy, on my way with water", scratch.resolve("a.wav")));
        sentences.put(
                "B", Sentence.synthesise("en-gb", "Engine four, check the north stairs", scratch.resolve("b.wav")));
        framesOfB = String.join(" ", sentenceOf("B").frames());
        Device device = own(new Device(site.device(), trace));
        Simulator simulator = own(new Simulator(site.simulator(), site.multicast(), trace));
        return new Parts(site, scratch, device, simulator, new Observer(device, simulator, stopwatch, contents, trace));
    }

    private void defineNames(Site site) {
        contents.define("A", "sip:mcptt-user-a@example.org");
        contents.define("B", "sip:mcptt-user-b@example.org");
        contents.define("group", "sip:mcptt-group-a@example.org");
        contents.define("ssrc-A", "0x80FF0001"); // TS 36.579-2 7.1.1.3.3
        contents.define("ssrc-B", "0x80FF0080");
        contents.define("link", site.device().link());
        contents.define("multicast", site.multicast());
        contents.define("address-A", site.device().address());
        contents.define("address-B", site.simulator().address());
        Map.of("", Ports.GROUP, "-A", DEVICE_PORTS, "-B", Ports.SS_UE1).forEach((whose, ports) -> {
            contents.define("speech-port" + whose, ports.speech());
            contents.define("floor-port" + whose, ports.floor());
        });
    }

    private <T extends AutoCloseable> T own(T part) {
        started.push(part);
        return part;
    }

    @Override
    public List<String> parties() {
        return List.of(Trace.USER, Trace.DEVICE, Trace.SIMULATOR);
    }

    @Override
    public List<Arrow> trace() {
        return trace.arrows();
    }

    @Override
    public void close() {
        while (!started.isEmpty()) {
            try {
                started.pop().close();
            } catch (Exception leftBehind) {
                // Only temporary files can stay behind, and the other parts still have to be stopped.
            }
        }
    }
}
