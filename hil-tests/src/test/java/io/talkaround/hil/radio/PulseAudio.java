package io.talkaround.hil.radio;

import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.hil.Desk;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** A sound server of the test's own, at 48 kHz stereo, with two null sinks: the radio's room and its speaker. */
final class PulseAudio implements AutoCloseable {
    private final Desk desk;
    private final List<Process> processes = new ArrayList<>();
    private Process server;

    PulseAudio(Desk desk) throws IOException {
        this.desk = desk;
        desk.file("alsa.conf", "pcm.default { type pulse }\nctl.default { type pulse }\n");
    }

    /** Put before a command, it makes this server the only sound card that the command sees. */
    List<String> env() {
        Path home = desk.folder;
        return List.of(
                "env",
                "HOME=" + home,
                "XDG_RUNTIME_DIR=" + home,
                "XDG_CONFIG_HOME=" + home,
                "ALSA_CONFIG_PATH=" + home + "/alsa.conf",
                "DBUS_SESSION_BUS_ADDRESS=unix:path=" + home + "/no-bus",
                "PULSE_SERVER=unix:" + home + "/socket",
                "PULSE_SINK=speaker",
                "PULSE_SOURCE=room.monitor");
    }

    void plugIn() throws Exception {
        Files.deleteIfExists(desk.folder.resolve("socket"));
        String format = " rate=48000 channels=2 format=s16le norewinds=1'";
        server = start("pulseaudio -n --daemonize=no --exit-idle-time=-1 --use-pid-file=no --disable-shm"
                + " --realtime=no --high-priority=no"
                + " -L 'module-null-sink sink_name=room" + format
                + " -L 'module-null-sink sink_name=speaker" + format
                + " -L \"module-native-protocol-unix auth-anonymous=1 socket=$HOME/socket\"");
        Desk.until("PulseAudio answers", () -> start("pactl info").waitFor() == 0);
    }

    void unplug() {
        server.destroyForcibly().onExit().join();
    }

    /** STOP or CONT. */
    void signal(String name) throws Exception {
        desk.shell("kill -" + name + " " + server.pid());
    }

    /** Records a sink as 16 kHz mono, and waits until the samples flow. */
    Path record(String sink) throws Exception {
        Path raw = Files.createTempFile(desk.folder, sink, ".raw");
        start("parec -d " + sink + ".monitor --rate=16000 --channels=1 --format=s16le --latency-msec=20 >" + raw);
        Desk.until("the recorder runs", () -> Files.size(raw) > 0);
        return raw;
    }

    void sayInRoom(String wav) throws Exception {
        assertThat(start("paplay -d room --latency-msec=200 " + wav).waitFor()).isZero();
    }

    private Process start(String command) throws IOException {
        List<String> line = new ArrayList<>(env());
        line.addAll(List.of("sh", "-c", "exec " + command));
        Process process = new ProcessBuilder(line)
                .directory(desk.folder.toFile())
                .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                .redirectError(ProcessBuilder.Redirect.DISCARD)
                .start();
        processes.add(process);
        return process;
    }

    @Override
    public void close() {
        for (Process process : processes) process.destroyForcibly().onExit().join();
    }
}
