package io.talkaround.hal.cellular;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.talkaround.hal.modem.Addressing;
import io.talkaround.hal.wire.Pulse;
import java.io.IOException;
import java.net.InetAddress;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.StringJoiner;

/** Asks talkaround-bearer.socket for what needs root. Each request returns what failed, if anything did. */
record BearerHelper(Pulse pulse, long timeoutMs) {
    private static final Path SOCKET = Path.of("/run/talkaround-bearer.socket");

    static boolean isThere() {
        return Files.exists(SOCKET);
    }

    Optional<String> up(String name, boolean rawIp, Addressing given) {
        InetAddress gateway = given.gateway();
        StringJoiner request = new StringJoiner(" ")
                .add("up " + name + (rawIp ? " raw-ip" : " 802.3"))
                .add(given.address().getHostAddress())
                .add(gateway == null ? "-" : gateway.getHostAddress())
                .add(Integer.toString(given.mtu()));
        given.nameServers().forEach(server -> request.add(server.getHostAddress()));
        return ask(request.toString());
    }

    Optional<String> down(String name) {
        return ask("down " + name);
    }

    /** At power-off the request is made, and its answer not waited for. */
    private Optional<String> ask(String request) {
        try (SocketChannel channel = SocketChannel.open(StandardProtocolFamily.UNIX)) {
            channel.configureBlocking(false);
            channel.connect(UnixDomainSocketAddress.of(SOCKET));
            channel.write(US_ASCII.encode(request + "\n"));
            ByteBuffer answer = ByteBuffer.allocate(512);
            long deadlineMs = Pulse.nowMs() + timeoutMs;
            while (channel.read(answer) >= 0 && !pulse.isStopped() && Pulse.nowMs() < deadlineMs) pulse.sleep(10);
            String text = US_ASCII.decode(answer.flip()).toString().replaceAll("[^ -~]", "");
            if (text.equals("ok")) return Optional.empty();
            return Optional.of(text.isEmpty() ? SOCKET + " gives no answer" : text);
        } catch (IOException trouble) {
            return Optional.of(SOCKET + " cannot be used (" + trouble.getMessage()
                    + "), and is open only to the group talkaround");
        }
    }
}
