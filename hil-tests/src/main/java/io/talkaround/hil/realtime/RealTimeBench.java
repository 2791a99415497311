package io.talkaround.hil.realtime;

import static java.util.Objects.requireNonNull;

import io.talkaround.audio.AudioException;
import io.talkaround.audio.wav.Wav;
import io.talkaround.hil.process.Scratch;
import io.talkaround.hil.result.Arrow;
import io.talkaround.hil.result.Result;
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

/** Carries out the verbs of a case, which docs/hil.md lists. User A has the device; the peer is or speaks for user B. */
public final class RealTimeBench implements Bench {
    static final Pattern PACKETS = Pattern.compile("([1-9]\\d{0,4}) packets?");
    static final Pattern REPEATED = Pattern.compile("([1-9]\\d{0,3}) ?[x×] ?(\\w+)");
    static final String WITHIN = "within ";

    private record Parts(Site site, Scratch scratch, Device device, Simulator simulator, Observer observer) {}

    private final Rig rig;
    private final StepTable table;
    private final Protection protection;
    private final Peer peer;
    private final Trace trace;
    private final Contents contents = new Contents();
    private final Load load = new Load();
    private final Stopwatch stopwatch;
    private final Map<String, Long> messageOfStepNs = new HashMap<>();
    private final Deque<AutoCloseable> started = new ArrayDeque<>();
    private final Map<String, Sentence> sentences = new HashMap<>();
    private @Nullable Parts parts;
    private String framesOfB = "";

    /** The other side is SS-UE1. */
    public static Bench offNetwork(Rig rig, StepTable table, Protection protection) {
        return new RealTimeBench(rig, table, protection, new OtherRadio());
    }

    /** The other side is the scripted server. */
    public static Bench onNetwork(Rig rig, StepTable table, Protection protection) {
        return new RealTimeBench(rig, table, protection, new Server());
    }

    private RealTimeBench(Rig rig, StepTable table, Protection protection, Peer peer) {
        this.protection = protection;
        this.rig = rig;
        this.table = table;
        this.peer = peer;
        trace = new Trace(peer.name());
        stopwatch = new Stopwatch(CaseCodeplug.text(table), rig.tolerance(), load);
    }

    @Override
    public Finding perform(String step, Row row) throws Mismatch, BrokenRig {
        trace.enter(step);
        try {
            if (parts == null) parts = setUp();
            try {
                Finding finding = perform(row, parts);
                if (row.verb().contains("--") && !row.what().equals(Message.SPEECH))
                    messageOfStepNs.put(
                            step, row.verb().equals("-->") ? parts.observer().lastHeardNs() : System.nanoTime());
                return finding;
            } catch (Mismatch mismatch) {
                if (parts.observer().metSilence()) checkLink(parts);
                throw mismatch;
            }
        } catch (IllegalArgumentException slip) { // such as a $name that was to be kept from an absent element
            throw new BrokenRig(row.line().place() + ": " + slip.getMessage());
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
            case "user" -> press(contents.fill(row.what()), at);
            case "<--" -> send(row, at);
            case "-->" -> row.what().equals(Message.SPEECH) ? listen(row, at) : expect(row, at);
            case "tells" -> at.observer().event(row.what(), row.when());
            case "state" -> at.observer().state(row.what(), row.when());
            case "quiet" -> at.observer().quiet(Stopwatch.duration(row.what()));
            case "silent" -> requireSilence(row, at);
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
                            contents.fill(CaseCodeplug.text(table)),
                            Files.readAllBytes(sentenceOf("A").file()));
            load.watchDevice(at.device().process());
            return new Finding("the event ready", "the event ready");
        }
        at.device().powerOff();
        at.simulator().heard(Channel.CALL_CONTROL).removeIf(heard -> peer.isLogOff(heard.message()));
        at.observer().requireNoMessage();
        at.observer().requireNoRefusal();
        return new Finding("exit status 0", "exit status 0");
    }

    private Finding press(String command, Parts at) throws Mismatch, BrokenRig {
        at.observer().requireNoMessage();
        stopwatch.stimulus();
        at.device().command(command);
        return new Finding("", "user: " + command);
    }

    private Finding send(Row row, Parts at) throws Mismatch, BrokenRig {
        if (peer.takesTurns()) at.observer().requireNoMessage();
        Message message = contents.compose(row.what(), table.contents(row));
        String described = Contents.describe(row.what(), message.fields());
        if (row.what().equals(Message.SPEECH)) message = message.with("Frames", framesOfB);
        at.observer().noteSent(message);
        stopwatch.stimulus();
        at.simulator().send(message, contents.fill(peer.sendsTo(row.what())));
        if (row.when().startsWith(WITHIN))
            stopwatch.requireWithin(
                    row.when().substring(WITHIN.length()), at.observer().lastHeardNs());
        return new Finding("", peer.name() + " sent " + described);
    }

    private Finding expect(Row row, Parts at) throws Mismatch, BrokenRig, InterruptedException {
        Matcher repeated = REPEATED.matcher(row.when());
        int times = repeated.matches() ? Integer.parseInt(repeated.group(1)) : 1;
        String timer = repeated.matches() ? repeated.group(2) : row.when();
        StringJoiner expected = new StringJoiner("\n");
        StringJoiner came = new StringJoiner("\n");
        for (int i = 0; i < times; i++) {
            Finding one = at.observer().message(row.what(), table.contents(row), destination(row), timer);
            expected.add(one.expected());
            came.add(one.came());
        }
        return new Finding(expected.toString(), came.toString());
    }

    private Finding listen(Row row, Parts at) throws Mismatch, BrokenRig, AudioException, InterruptedException {
        Sentence said = sentenceOf("A");
        Matcher few = PACKETS.matcher(row.when());
        int count = few.matches() ? Integer.parseInt(few.group(1)) : said.frameCount();
        List<String> frames = at.observer().speech(count, table.contents(row), destination(row));
        if (few.matches()) return new Finding(row.when() + " of speech in sequence", frames.size() + " frames");
        return said.findIn(Sentence.decode(frames));
    }

    private Finding requireSilence(Row row, Parts at) throws Mismatch, BrokenRig, InterruptedException {
        if (!row.when().isEmpty()) Thread.sleep(Stopwatch.duration(row.when()).toMillis());
        String step = row.what().substring("since ".length());
        return at.observer().silence(requireNonNull(messageOfStepNs.get(step)), "since the message of step " + step);
    }

    /** Where the device has to send it. */
    private String destination(Row row) {
        return contents.fill(peer.hearsAt(row.what()));
    }

    private Sentence sentenceOf(String user) {
        return requireNonNull(sentences.get(user));
    }

    private void checkLink(Parts at) throws BrokenRig, InterruptedException {
        at.simulator().close();
        at.device().close();
        LinkCheck.run(
                at.site(), trace.arrows().stream().anyMatch(arrow -> arrow.to().equals(peer.name())));
    }

    private Parts setUp() throws BrokenRig, IOException, AudioException, InterruptedException {
        Site site = own(rig.builder().setUp());
        Scratch scratch = own(new Scratch());
        defineNames(contents, site, peer, protection);
        sentences.put("A", Sentence.synthesise("en-us+f3", "Copy, on my way with water", scratch.resolve("a.wav")));
        sentences.put(
                "B", Sentence.synthesise("en-gb", "Engine four, check the north stairs", scratch.resolve("b.wav")));
        framesOfB = String.join(" ", sentenceOf("B").frames());
        Device device = own(new Device(site.device(), trace));
        Simulator simulator =
                own(new Simulator(site.simulator(), peer.command(site.simulator(), site.multicast()), trace));
        own(load).start();
        load.watchPeer(simulator.process());
        if (protection == Protection.SRTP) {
            Message setUp = contents.compose("", Map.of("A", "$A", "B", "$B", "Group", "$group"))
                    .with("Group type", CaseCodeplug.groupType(table));
            device.install(peer.protect(setUp, simulator, contents, scratch));
        }
        return new Parts(site, scratch, device, simulator, new Observer(device, simulator, stopwatch, contents, trace));
    }

    static void defineNames(Contents contents, Site site, Peer peer, Protection protection) {
        contents.define("A", "sip:mcptt-user-a@example.org");
        contents.define("B", "sip:mcptt-user-b@example.org");
        contents.define("group", "sip:mcptt-group-a@example.org");
        contents.define("ssrc-A", "0x80FF0001"); // TS 36.579-2 7.1.1.3.3
        contents.define("ssrc-B", "0x80FF0080");
        contents.define("protection", protection.word());
        contents.define("transport", protection == Protection.SRTP ? "RTP/SAVP" : "RTP/AVP");
        contents.define("mki", protection == Protection.SRTP ? "any" : "absent");
        contents.define("link", site.device().link());
        contents.define("multicast", site.multicast());
        contents.define("address-A", site.device().address());
        contents.define("address-B", site.simulator().address());
        Map.of("", Ports.GROUP, "-A", Ports.DEVICE, "-B", Ports.SS_UE1).forEach((whose, ports) -> {
            contents.define("speech-port" + whose, ports.speech());
            contents.define("floor-port" + whose, ports.floor());
        });
        peer.names().forEach((name, value) -> contents.define(name, contents.fill(value.toString())));
    }

    private <T extends AutoCloseable> T own(T part) {
        started.push(part);
        return part;
    }

    @Override
    public List<String> parties() {
        return List.of(Trace.USER, Trace.DEVICE, peer.name());
    }

    @Override
    public List<Arrow> trace() {
        return trace.arrows();
    }

    @Override
    public String firmware() {
        return parts == null ? Result.UNKNOWN : parts.device().version();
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
