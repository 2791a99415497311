package io.talkaround.hil.demo;

import static java.util.Objects.requireNonNull;

import io.talkaround.firmware.cli.Failure;
import io.talkaround.firmware.keys.ring.KeyStore;
import io.talkaround.firmware.state.StateDirectory;
import io.talkaround.hil.labserver.LabServer;
import io.talkaround.hil.labserver.Policy;
import io.talkaround.hil.process.LoopbackNet;
import io.talkaround.hil.process.RadioEvent;
import io.talkaround.hil.process.RadioProcess;
import io.talkaround.hil.process.Scratch;
import io.talkaround.hil.provisioning.LabKeys;
import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.security.keys.HeldKeys;
import io.talkaround.protocol.security.keys.TrafficKey;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The radios of a demo. */
final class Crew implements AutoCloseable {
    private static final String GROUP = LoopbackNet.idOf("fire");

    /** All the radios log on at once, and the server opens their keys one by one. */
    private static final String PROTECTED_XML =
            "answer-within = \"30s\"\n[network.security]\nconfidentiality = true\nintegrity = true\n";

    /** Whom a radio can reach, in a demo with a server. */
    enum Reach {
        BOTH_WAYS,
        DIRECT_ONLY,
        NETWORK_ONLY,
        GATEWAY
    }

    private final Scratch scratch;
    private final Timeline timeline;
    private final LoopbackNet net = LoopbackNet.random();
    private final List<RadioProcess> radios = new ArrayList<>();
    private @Nullable LabServer server;
    private @Nullable LabKeys domain;

    Crew(Scratch scratch, Timeline timeline) {
        this.scratch = scratch;
        this.timeline = timeline;
    }

    Utterance synthesise(String voice, String words) throws Failure, InterruptedException {
        return Utterance.synthesise(voice, words, scratch.resolve(Integer.toHexString(words.hashCode()) + ".wav"));
    }

    /** What the first talker says. */
    Utterance report(@Nullable Utterance given) throws Failure, InterruptedException {
        return given != null ? given : synthesise("en-us", "Engine on scene. Smoke from the second floor. Over.");
    }

    /** The radios that are added afterwards use it, and protect all that they say. */
    LabServer startServer(Utterance longest) throws IOException {
        Policy policy = new Policy(null, 1, longest.length().plusSeconds(60), Policy.DEFAULT.hangTime());
        server = new LabServer(new InetSocketAddress(net.host(100), 0), policy, message -> {});
        domain = new LabKeys();
        server.trust(domain);
        return server;
    }

    void stop(LabServer running) {
        timeline.say("server", "stops");
        running.close();
    }

    void awaitMode(String mode) throws IOException {
        for (RadioProcess radio : radios)
            radio.await("service", event -> event.text("mode").equals(mode));
    }

    /** Stores a user's identity keys and a key for the group, as {@code talkaround keys} would. Returns the state directory. */
    String issue(String name, TrafficKey gmk) throws IOException, Failure {
        Path state = scratch.resolve(name + "-state");
        HeldKeys keys = requireNonNull(domain).keysOf(LoopbackNet.idOf(name)).with(McpttId.of(GROUP), gmk);
        StateDirectory directory = new StateDirectory(state);
        new KeyStore(directory).save(keys);
        directory.release();
        return state.toString();
    }

    /** Switches on a radio whose talk limit leaves room for what it says. */
    RadioProcess add(String name, Utterance says, String... options) throws IOException {
        return add(name, says, Reach.BOTH_WAYS, options);
    }

    RadioProcess add(String name, Utterance says, Reach reach, String... options) throws IOException {
        Path codeplug = scratch.resolve(name + ".toml");
        Files.writeString(
                codeplug,
                net.codeplug(name, radios.size() + 1) + (server == null ? "" : "protection = \"srtp\"\n")
                        + "[timers]\nT206 = \"" + (says.length().toSeconds() + 60) + "s\"\n"
                        + (server == null || reach == Reach.DIRECT_ONLY ? "" : tablesFor(reach, server)));
        List<String> all = new ArrayList<>(
                List.of("--codeplug", codeplug.toString(), "--mic", says.file().toString()));
        all.addAll(List.of(options));
        boolean listener = reach == Reach.BOTH_WAYS ? all.contains("--pcap") : reach != Reach.GATEWAY;
        RadioProcess radio = RadioProcess.run(name, all, event -> timeline.onEvent(name, listener, event));
        radios.add(radio);
        return radio;
    }

    private static String tablesFor(Reach reach, LabServer server) {
        return server.networkTable()
                + (reach == Reach.NETWORK_ONLY ? "mode = \"network\"\n" : "")
                + PROTECTED_XML
                + (reach == Reach.GATEWAY ? "[gateway]\ngroups = [\"fire\"]\n" : "");
    }

    Path file(String name) {
        return scratch.resolve(name);
    }

    void cutPower(RadioProcess radio) {
        timeline.say(radio.name(), "loses power");
        radios.remove(radio);
        radio.close();
    }

    void awaitReady() throws IOException {
        for (RadioProcess radio : radios) radio.await("ready");
    }

    void act(RadioProcess radio, String command, String inWords) throws IOException {
        timeline.say(radio.name(), inWords);
        radio.send(command);
    }

    /** One talk burst, which the listener hears under one of these names. */
    void say(RadioProcess talker, Utterance words, RadioProcess listener, RadioProcess... named)
            throws IOException, InterruptedException {
        act(talker, "ptt down", "presses PTT");
        talkOn(talker, words, listener, named);
    }

    /** The same for a talker who has asked for the floor. */
    void talkOn(RadioProcess talker, Utterance words, RadioProcess listener, RadioProcess... named)
            throws IOException, InterruptedException {
        long sinceNs = talker.await("floor-granted").receivedNs();
        listener.await(
                "floor-taken",
                taken -> Stream.of(named)
                        .anyMatch(radio -> taken.text("talker").equals(LoopbackNet.idOf(radio.name()))));
        finish(talker, words, sinceNs);
        listener.await("floor-idle");
    }

    /** Releases PTT once a file that began at {@code sinceNs} has been said to its end. */
    void finish(RadioProcess radio, Utterance says, long sinceNs) throws IOException, InterruptedException {
        TimeUnit.NANOSECONDS.sleep(sinceNs + says.length().toNanos() - System.nanoTime());
        act(radio, "ptt up", "releases PTT");
    }

    void tellWhatWasHeard(RadioProcess radio) throws IOException {
        RadioEvent status = radio.status();
        timeline.say(
                radio.name(),
                "got " + status.number("counters", "packets-received") + " packets, and played "
                        + status.number("counters", "playout-played") + " frames of speech");
    }

    void switchOff() throws IOException, InterruptedException {
        for (RadioProcess radio : radios) {
            if (radio.stop() != 0) throw new IOException(radio.name() + " did not switch off cleanly. " + radio.log());
        }
    }

    @Override
    public void close() {
        radios.forEach(RadioProcess::close);
        if (server != null) server.close();
    }
}
