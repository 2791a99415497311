package io.talkaround.hil.bench;

import io.talkaround.audio.AudioException;
import io.talkaround.firmware.cli.Failure;
import io.talkaround.firmware.keys.lab.LabDomain;
import io.talkaround.hil.process.Launcher;
import io.talkaround.hil.process.LoopbackNet;
import io.talkaround.hil.process.RadioProcess;
import io.talkaround.hil.process.Scratch;
import io.talkaround.protocol.common.McpttId;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A folder, loopback addresses and the radios of one measurement. */
final class Workbench implements AutoCloseable {
    /** No talk limit, and few announcements, which allocate as all call control may. */
    static final String LONG_BURSTS = "[timers]\nT206 = '1h'\nTFG2 = '65s'\n";

    /** What GStreamer's pipeline does to speech, and no more. */
    static final String UNPROCESSED = "[speech]\noctet-align = true\ngain-control = false\nnoise-suppression = false\n";

    final LoopbackNet net;
    final Scratch folder = new Scratch();

    /** What a microphone hears, unless a measurement has put something else in {@link #microphone}. */
    final short[] speech;

    final Path microphone = folder.resolve("microphone.wav");

    /** For the radios that are started from now on. */
    final Map<String, String> environment = new HashMap<>();

    /** Lines for their {@code [user]} table. */
    String userKeys = "";

    private final short[] sentence;
    private final boolean quick;
    private final List<RadioProcess> radios = new ArrayList<>();
    private final List<Relay> relays = new ArrayList<>();
    private final List<Workbench> others = new ArrayList<>();
    /** It has the key domain of all the benches of a measurement. */
    private Workbench first = this;

    private @Nullable LabDomain domain;

    Workbench(short[] sentence, boolean quick) throws IOException, AudioException {
        this(sentence, quick, LoopbackNet.random());
    }

    private Workbench(short[] sentence, boolean quick, LoopbackNet net) throws IOException, AudioException {
        this.sentence = sentence;
        this.quick = quick;
        this.net = net;
        speech = Sounds.repeat(sentence, 60);
        Sounds.write(microphone, speech);
    }

    /** Its radios do not hear these. Its addresses are as long as these, as text. */
    Workbench another() throws IOException, AudioException {
        Workbench other = new Workbench(
                sentence,
                quick,
                new LoopbackNet(inSameTen(net.a(), others.size() / 9), inSameTen(net.b(), 1 + others.size() % 9)));
        other.first = first;
        others.add(other);
        return other;
    }

    private static int inSameTen(int number, int further) {
        return number / 10 * 10 + (number + further) % 10;
    }

    /** Until the measurement is over. */
    Relay hold(Relay relay) {
        relays.add(relay);
        return relay;
    }

    /** How often to repeat something, or for how many seconds to do it. */
    int times(int inFull) {
        return quick ? Math.max(1, inFull / 25) : inFull;
    }

    void waitSeconds(int inFull) throws InterruptedException {
        TimeUnit.SECONDS.sleep(times(inFull));
    }

    /** A radio of the group "fire", once it is ready. */
    RadioProcess radio(String user, int host, String moreCodeplug, String... options) throws IOException {
        Path codeplug = Files.writeString(
                folder.resolve(user + ".toml"),
                net.codeplug(user, host).replace("[user]\n", "[user]\n" + userKeys) + moreCodeplug);
        List<String> arguments =
                new ArrayList<>(List.of("run", "--codeplug", codeplug.toString(), "--mic", microphone.toString()));
        arguments.addAll(List.of(options));
        ProcessBuilder command = new ProcessBuilder(Launcher.talkaround(arguments));
        command.environment().putAll(environment);
        RadioProcess radio = new RadioProcess(user, command, event -> {});
        radios.add(radio);
        radio.await("ready");
        return radio;
    }

    /** The same with the group's calls protected. */
    RadioProcess keyedRadio(String user, int host, String moreCodeplug, String... options) throws IOException {
        Path state = folder.resolve(user + "-state");
        try {
            domain().keyRadio(state, McpttId.of(LoopbackNet.idOf(user)), List.of(McpttId.of(LoopbackNet.idOf("fire"))));
        } catch (Failure unkeyed) {
            throw new IOException(unkeyed.getMessage(), unkeyed);
        }
        return radio(
                user,
                host,
                "protection = 'srtp'\n" + moreCodeplug,
                Stream.concat(Stream.of("--state", state.toString()), Stream.of(options))
                        .toArray(String[]::new));
    }

    LabDomain domain() {
        if (first.domain == null) first.domain = LabDomain.create();
        return first.domain;
    }

    Pair pair(boolean keyed, String moreCodeplug, String... listenersOptions) throws IOException {
        return keyed
                ? new Pair(keyedRadio("ann", 1, moreCodeplug), keyedRadio("bob", 2, moreCodeplug, listenersOptions))
                : new Pair(radio("ann", 1, moreCodeplug), radio("bob", 2, moreCodeplug, listenersOptions));
    }

    @Override
    public void close() throws IOException {
        for (Workbench other : others) other.close();
        radios.forEach(RadioProcess::close);
        for (Relay relay : relays) relay.close();
        folder.close();
    }
}
