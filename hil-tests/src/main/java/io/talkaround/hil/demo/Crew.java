package io.talkaround.hil.demo;

import io.talkaround.firmware.cli.Failure;
import io.talkaround.hil.labserver.LabServer;
import io.talkaround.hil.labserver.Policy;
import io.talkaround.hil.process.LoopbackNet;
import io.talkaround.hil.process.RadioProcess;
import io.talkaround.hil.process.Scratch;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** The radios of a demo. */
final class Crew implements AutoCloseable {
    private final Scratch scratch;
    private final Timeline timeline;
    private final LoopbackNet net = LoopbackNet.random();
    private final List<RadioProcess> radios = new ArrayList<>();
    private @Nullable LabServer server;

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

    /** The radios that are added afterwards use it. */
    LabServer startServer(Utterance longest) throws IOException {
        Policy policy = new Policy(null, 1, longest.length().plusSeconds(60), Policy.DEFAULT.hangTime());
        server = new LabServer(new InetSocketAddress(net.host(100), 0), policy, message -> {});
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

    /** Switches on a radio whose talk limit leaves room for what it says. */
    RadioProcess add(String name, Utterance says, String... options) throws IOException {
        Path codeplug = scratch.resolve(name + ".toml");
        Files.writeString(
                codeplug,
                net.codeplug(name, radios.size() + 1) + "[timers]\nT206 = \""
                        + (says.length().toSeconds() + 60) + "s\"\n" + (server == null ? "" : server.networkTable()));
        List<String> all = new ArrayList<>(
                List.of("--codeplug", codeplug.toString(), "--mic", says.file().toString()));
        all.addAll(List.of(options));
        boolean listener = all.contains("--speaker");
        RadioProcess radio = RadioProcess.run(name, all, event -> timeline.onEvent(name, listener, event));
        radios.add(radio);
        return radio;
    }

    void awaitReady() throws IOException {
        for (RadioProcess radio : radios) radio.await("ready");
    }

    void act(RadioProcess radio, String command, String inWords) throws IOException {
        timeline.say(radio.name(), inWords);
        radio.send(command);
    }

    /** Releases PTT once a file that began at {@code sinceNs} has been said to its end. */
    void finish(RadioProcess radio, Utterance says, long sinceNs) throws IOException, InterruptedException {
        TimeUnit.NANOSECONDS.sleep(sinceNs + says.length().toNanos() - System.nanoTime());
        act(radio, "ptt up", "releases PTT");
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
