package io.talkaround.hil.realtime;

import io.talkaround.hil.rig.BrokenRig;
import io.talkaround.hil.ssue.Channel;
import io.talkaround.hil.ssue.Message;
import io.talkaround.hil.steptable.Finding;
import io.talkaround.hil.steptable.Mismatch;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** The checks: what the device sends, what it tells its user and which state it is in. */
final class Observer {
    private static final long LOOK_EVERY_MS = 50, LOOK_AT_STATE_EVERY_MS = 10;

    /** A link may deliver a floor message ahead of the speech before it by this much. */
    private static final long OVERTAKEN_BY_NS = 20_000_000;

    private static final Set<String> COMPLAINTS = Set.of("error", "fault");

    private final Device device;
    private final Simulator simulator;
    private final Stopwatch stopwatch;
    private final Contents contents;
    private final Trace trace;
    private final Repeats repeats = new Repeats();
    private long lastHeardNs;
    private boolean metSilence;

    Observer(Device device, Simulator simulator, Stopwatch stopwatch, Contents contents, Trace trace) {
        this.device = device;
        this.simulator = simulator;
        this.stopwatch = stopwatch;
        this.contents = contents;
        this.trace = trace;
    }

    void noteSent(Message message) {
        repeats.note(message);
    }

    long lastHeardNs() {
        return lastHeardNs;
    }

    /** Whether a check has failed because nothing came, which a dead link would also explain. */
    boolean metSilence() {
        return metSilence;
    }

    /** The next message of its protocol has to be this one. */
    Finding message(String name, Map<String, String> table, String to, String timer)
            throws Mismatch, BrokenRig, InterruptedException {
        Stopwatch.Window window = stopwatch.next(timer);
        Simulator.Heard heard;
        do {
            heard = take(simulator.heard(Channel.of(name)), name, window);
        } while (repeats.passesOver(heard.message(), name));
        trace.claim(heard.arrow());
        lastHeardNs = heard.atNs();
        Finding finding = check(heard, name, table, to, window);
        repeats.noteHeard(heard.message());
        return timed(finding, name, window, Stopwatch.Sign.PACKET, heard.at());
    }

    /** The frames of an unbroken RTP stream since the last stimulus. */
    List<String> speech(int frameCount, Map<String, String> table, String to)
            throws Mismatch, BrokenRig, InterruptedException {
        List<String> frames = new ArrayList<>();
        Map<String, String> wanted = new LinkedHashMap<>(table);
        while (frames.size() < frameCount) {
            Stopwatch.Window window = stopwatch.next("");
            Simulator.Heard heard = take(simulator.heard(Channel.SPEECH), Message.SPEECH, window);
            if (heard.atNs() < stopwatch.stimulusNs()) continue;
            trace.claim(heard.arrow());
            check(heard, Message.SPEECH, wanted, to, window);
            int sequence = Integer.parseInt(heard.message().get("Sequence number"));
            wanted.put("Sequence number", Integer.toString((sequence + 1) & 0xFFFF));
            frames.addAll(List.of(heard.message().get("Frames").split(" ", -1)));
        }
        return frames;
    }

    private Finding check(
            Simulator.Heard heard, String name, Map<String, String> table, String to, Stopwatch.Window window)
            throws Mismatch, BrokenRig {
        if (!heard.message().name().equals(name)) throw window.other(name, describe(heard));
        if (!heard.to().equals(to)) throw new Mismatch(name + " to " + to, name + " to " + heard.to());
        return contents.check(heard.message(), table);
    }

    /** An event, written as its name and {@code member=value} words. Other events, and other steps, are passed over. */
    Finding event(String wanted, String timer) throws Mismatch, BrokenRig, InterruptedException {
        String[] words = wanted.split(" ", -1);
        Map<String, String> table = membersOf(wanted);
        String expected = "the event " + words[0];
        Stopwatch.Window window = stopwatch.next(timer);
        Device.Told told;
        boolean found;
        do {
            told = take(device.told(), expected, window);
            found = told.event().name().equals(words[0])
                    && (!table.containsKey("step") || told.event().text("step").equals(table.get("step")));
            if (!found) refuseComplaint(told, expected);
        } while (!found);
        trace.claim(told.arrow());
        Map<String, String> members = new HashMap<>();
        told.event().members().forEach((member, value) -> members.put(member, String.valueOf(value)));
        Finding finding = contents.check(new Message(expected, members), table);
        return timed(
                finding,
                expected,
                window,
                Stopwatch.Sign.EVENT,
                Moment.at(told.event().receivedNs()));
    }

    static Map<String, String> membersOf(String event) {
        Map<String, String> members = new LinkedHashMap<>();
        Stream.of(event.split(" ", -1)).skip(1).forEach(word -> {
            String[] pair = word.split("=", 2);
            if (pair.length < 2 || pair[0].isEmpty() || pair[1].isEmpty())
                throw new IllegalArgumentException(
                        "after the event's name come words of the form member=value, with no spaces in them.");
            members.put(pair[0], pair[1]);
        });
        return members;
    }

    /** Written as {@code machine = state}. */
    Finding state(String wanted, String timer) throws Mismatch, BrokenRig, InterruptedException {
        String[] sides = wanted.split(" = ", 2);
        Stopwatch.Window window = stopwatch.next(timer);
        long notYetNs = stopwatch.stimulusNs();
        while (true) {
            long askedNs = System.nanoTime();
            List<String> states = device.states(sides[0]);
            if (states.contains(sides[1])) break;
            if (askedNs > window.latestNs()) throw window.other(wanted, sides[0] + " = " + String.join(", ", states));
            notYetNs = askedNs;
            Thread.sleep(window.rule().isEmpty() ? LOOK_EVERY_MS : LOOK_AT_STATE_EVERY_MS);
        }
        long nowNs = System.nanoTime();
        trace.add(nowNs, Trace.DEVICE, Trace.DEVICE, sides[1], null);
        return timed(new Finding(wanted, wanted), wanted, window, Stopwatch.Sign.STATE, new Moment(notYetNs, nowNs));
    }

    /** No message may be waiting that no row has asked for. */
    void requireNoMessage() throws Mismatch, BrokenRig {
        simulator.requireAlive();
        for (Channel channel : List.of(Channel.CALL_CONTROL, Channel.FLOOR_CONTROL)) {
            for (Simulator.Heard heard : simulator.heard(channel)) {
                if (!repeats.includes(heard.message())) throw new Mismatch("no message", describe(heard));
            }
        }
    }

    /** No command may have been refused without a row that expects it. */
    void requireNoRefusal() throws Mismatch {
        for (Device.Told told : device.told()) {
            if (told.event().name().equals("error")) refuseComplaint(told, "no refused command");
        }
    }

    /** Nothing is sent for this long, not even speech. */
    Finding quiet(Duration time) throws Mismatch, BrokenRig, InterruptedException {
        long sinceNs = System.nanoTime();
        Thread.sleep(time.toMillis());
        requireNoMessage();
        device.requireAlive();
        String nothing = "nothing on the air for " + time.toMillis() + " ms";
        if (simulator.heard(Channel.SPEECH).stream().anyMatch(heard -> heard.atNs() > sinceNs))
            throw new Mismatch(nothing, Message.SPEECH);
        return new Finding(nothing, nothing);
    }

    /** No speech has come since then. A floor message that waits for its row may have taken the floor, so it ends the time. */
    Finding silence(long sinceNs, String since) throws Mismatch, BrokenRig {
        simulator.requireAlive();
        device.requireAlive();
        List<Moment> speech = simulator.speech();
        Simulator.Heard waiting = simulator.heard(Channel.FLOOR_CONTROL).peek();
        long untilNs = waiting == null ? System.nanoTime() : waiting.at().earliestNs();
        long packets = speech.stream()
                .filter(at -> at.earliestNs() > sinceNs + OVERTAKEN_BY_NS && at.latestNs() < untilNs - OVERTAKEN_BY_NS)
                .count();
        if (packets > 0) throw new Mismatch("no speech " + since, packets + " packets of RTP");
        return new Finding("no speech " + since, "none in " + (untilNs - sinceNs) / 1_000_000 + " ms");
    }

    private Finding timed(Finding finding, String what, Stopwatch.Window window, Stopwatch.Sign sign, Moment at)
            throws Mismatch, BrokenRig {
        if (window.rule().isEmpty()) stopwatch.reaction(sign, at);
        return new Finding(finding.expected() + window.rule(), finding.came() + window.check(what, sign, at));
    }

    private <T> T take(BlockingQueue<T> queue, String expected, Stopwatch.Window window)
            throws Mismatch, BrokenRig, InterruptedException {
        while (true) {
            boolean lastChance = System.nanoTime() > window.latestNs();
            T next = queue.poll(LOOK_EVERY_MS, TimeUnit.MILLISECONDS);
            if (next != null) return next;
            simulator.requireAlive();
            device.requireAlive();
            if (!lastChance) continue;
            for (Device.Told told : device.told()) refuseComplaint(told, expected);
            metSilence = true;
            throw window.nothing(expected);
        }
    }

    private static void refuseComplaint(Device.Told told, String expected) throws Mismatch {
        if (COMPLAINTS.contains(told.event().name()))
            throw new Mismatch(expected, "the event " + Device.describe(told.event()));
    }

    private static String describe(Simulator.Heard heard) {
        Map<String, String> fields = new LinkedHashMap<>(heard.message().fields());
        fields.remove("SDP"); // its parts are there too
        return Contents.describe(heard.message().name(), fields);
    }
}
