package io.talkaround.hil;

import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.hil.process.Launcher;
import io.talkaround.hil.process.LoopbackNet;
import io.talkaround.hil.process.RadioProcess;
import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.common.Octets;
import io.talkaround.protocol.common.Position;
import io.talkaround.protocol.offnetwork.monp.MonpMessage;
import io.talkaround.protocol.offnetwork.monp.MonpWriter;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.NetworkInterface;
import java.net.StandardProtocolFamily;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;

/** What a tester has to hand: a folder, a shell, and radios on loopback that are switched off afterwards. */
public final class Desk implements AutoCloseable {
    public static final Path CHECKOUT = Path.of(System.getProperty("talkaround.checkout"));

    public record Outcome(int status, String out, String err) {}

    public final LoopbackNet net = LoopbackNet.random();
    public final Path folder;
    private final List<RadioProcess> radios = new ArrayList<>();

    public Desk(Path folder) {
        this.folder = folder;
    }

    public Path file(String name, String content) throws IOException {
        return Files.writeString(folder.resolve(name), content);
    }

    /** Starts a radio of the group "fire" and waits until it is ready. Paths are relative to the folder. */
    public RadioProcess radio(String user, int host, String moreCodeplug, String... options) throws IOException {
        file(user + ".toml", net.codeplug(user, host) + moreCodeplug);
        RadioProcess radio = start(List.of(), user, options);
        radio.await("ready");
        return radio;
    }

    /** Starts the radio of USER.toml, under a command such as nsenter. */
    public RadioProcess start(List<String> under, String user, String... options) throws IOException {
        List<String> command = new ArrayList<>(under);
        command.addAll(Launcher.talkaround(List.of("run", "--codeplug", user + ".toml")));
        command.addAll(List.of(options));
        RadioProcess radio =
                new RadioProcess(user, new ProcessBuilder(command).directory(folder.toFile()), event -> {});
        radios.add(radio);
        return radio;
    }

    public Outcome talkaround(String... arguments) throws IOException, InterruptedException {
        return run(Launcher.talkaround(List.of(arguments)));
    }

    /** The output of a command that must succeed. */
    public String shell(String command) throws IOException, InterruptedException {
        Outcome outcome = run(List.of("bash", "-o", "pipefail", "-ec", command));
        assertThat(outcome.status()).as("%s: %s", command, outcome.err()).isZero();
        return outcome.out();
    }

    public Outcome run(List<String> command) throws IOException, InterruptedException {
        Path out = Files.createTempFile(folder, "out", "");
        Path err = Files.createTempFile(folder, "err", "");
        Process process = new ProcessBuilder(command)
                .directory(folder.toFile())
                .redirectOutput(out.toFile())
                .redirectError(err.toFile())
                .start();
        try {
            process.getOutputStream().close();
            return new Outcome(process.waitFor(), Files.readString(out), Files.readString(err));
        } finally {
            process.destroyForcibly();
        }
    }

    /** Sends one datagram to the group, as a stranger on the link would. */
    public void sendToGroup(int port, byte[] datagram) throws IOException {
        try (DatagramChannel channel = DatagramChannel.open(StandardProtocolFamily.INET)) {
            channel.setOption(StandardSocketOptions.IP_MULTICAST_IF, NetworkInterface.getByName("lo"));
            channel.bind(new InetSocketAddress(net.host(250), 0));
            channel.send(ByteBuffer.wrap(datagram), new InetSocketAddress(net.multicast(), port));
        }
    }

    /** Sends one emergency alert to the group, as another maker's radio would. */
    public void sendAlert(String user, Position place) throws IOException {
        ByteBuffer message = new MonpWriter()
                .write(new MonpMessage.Alert(
                        McpttId.of(LoopbackNet.idOf("fire")),
                        McpttId.of(user),
                        Octets.of("example.org"),
                        place == null ? null : place.toUserLocation(Instant.now())));
        byte[] datagram = new byte[message.remaining()];
        message.get(datagram);
        sendToGroup(MonpMessage.PORT, datagram);
    }

    /** Waits, generously, until the condition holds. */
    public static void until(String what, Callable<Boolean> condition) throws Exception {
        long deadlineNs = System.nanoTime() + RadioProcess.PATIENCE.toNanos();
        while (!condition.call()) {
            assertThat(System.nanoTime()).as("waiting until %s", what).isLessThan(deadlineNs);
            Thread.sleep(50);
        }
    }

    @Override
    public void close() {
        radios.forEach(RadioProcess::close);
    }
}
