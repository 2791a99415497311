package io.talkaround.hil.bench;

import io.talkaround.firmware.cli.Failure;
import io.talkaround.firmware.keying.LabDomain;
import io.talkaround.hil.demo.Utterance;
import io.talkaround.hil.process.LoopbackNet;
import io.talkaround.hil.process.RadioProcess;
import io.talkaround.hil.process.Scratch;
import io.talkaround.protocol.common.McpttId;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A folder, loopback addresses and the radios of one measurement. */
final class Workbench implements AutoCloseable {
    final LoopbackNet net = LoopbackNet.random();
    final Scratch folder = new Scratch();
    final Utterance speech;

    private final boolean quick;
    private @Nullable LabDomain domain;
    private final List<RadioProcess> radios = new ArrayList<>();

    Workbench(Utterance speech, boolean quick) throws IOException {
        this.speech = speech;
        this.quick = quick;
    }

    /** Its radios do not hear these. */
    Workbench another() throws IOException {
        return new Workbench(speech, quick);
    }

    /** How often to repeat something. */
    int times(int inFull) {
        return quick ? Math.max(1, inFull / 25) : inFull;
    }

    /** A radio of the group "fire" that says {@link #speech}, once it is ready. */
    RadioProcess radio(String user, int host, String moreCodeplug, String... options) throws IOException {
        Path codeplug = Files.writeString(folder.resolve(user + ".toml"), net.codeplug(user, host) + moreCodeplug);
        List<String> arguments = new ArrayList<>(List.of(
                "--codeplug", codeplug.toString(), "--mic", speech.file().toString()));
        arguments.addAll(List.of(options));
        RadioProcess radio = RadioProcess.run(user, arguments, event -> {});
        radios.add(radio);
        radio.await("ready");
        return radio;
    }

    /** The same with the group's calls protected. */
    RadioProcess keyedRadio(String user, int host, String moreCodeplug) throws IOException {
        if (domain == null) domain = LabDomain.create();
        Path state = folder.resolve(user + "-state");
        try {
            domain.keyRadio(state, McpttId.of(LoopbackNet.idOf(user)), List.of(McpttId.of(LoopbackNet.idOf("fire"))));
        } catch (Failure unkeyed) {
            throw new IOException(unkeyed.getMessage(), unkeyed);
        }
        return radio(user, host, "protection = 'srtp'\n" + moreCodeplug, "--state", state.toString());
    }

    @Override
    public void close() throws IOException {
        radios.forEach(RadioProcess::close);
        folder.close();
    }
}
