package io.talkaround.hil.bench;

import io.talkaround.hil.demo.Utterance;
import io.talkaround.hil.process.LoopbackNet;
import io.talkaround.hil.process.RadioProcess;
import io.talkaround.hil.process.Scratch;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** A folder, loopback addresses and the radios of one measurement. */
final class Workbench implements AutoCloseable {
    final LoopbackNet net = LoopbackNet.random();
    final Scratch folder = new Scratch();
    final Utterance speech;

    private final boolean quick;
    private final List<RadioProcess> radios = new ArrayList<>();

    Workbench(Utterance speech, boolean quick) throws IOException {
        this.speech = speech;
        this.quick = quick;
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

    @Override
    public void close() throws IOException {
        radios.forEach(RadioProcess::close);
        folder.close();
    }
}
