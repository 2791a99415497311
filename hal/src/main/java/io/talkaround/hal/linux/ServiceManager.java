package io.talkaround.hal.linux;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Duration;
import java.util.Map;
import java.util.Optional;

/** The notifications of sd_notify(3), to systemd or whatever else started the radio. */
public final class ServiceManager {
    private static final int AF_UNIX = 1;
    private static final byte[] FEED = "WATCHDOG=1".getBytes(US_ASCII);

    private final byte[] address;
    private final int socket;
    private final Duration watchdog;

    private ServiceManager(String path, Duration watchdog) {
        byte[] name = path.replaceFirst("^@", "\0").getBytes(UTF_8);
        address = new byte[2 + name.length];
        Sockets.address(AF_UNIX, address).put(name);
        socket = Sockets.socket(AF_UNIX, Sockets.SOCK_DGRAM_CLOEXEC, 0);
        this.watchdog = watchdog;
    }

    /** Empty if nobody listens. */
    public static Optional<ServiceManager> of(Map<String, String> environment) {
        String micros = environment.getOrDefault("WATCHDOG_USEC", "");
        Duration watchdog = Duration.ofMillis(micros.matches("[0-9]{1,15}") ? Long.parseLong(micros) / 1000 : 0);
        return Optional.ofNullable(environment.get("NOTIFY_SOCKET")).map(path -> new ServiceManager(path, watchdog));
    }

    /** How long the manager waits to be fed; zero if it does not. */
    public Duration watchdog() {
        return watchdog;
    }

    public void feedWatchdog() {
        send(FEED);
    }

    /** Such as {@code READY=1}. */
    public void tell(String assignment) {
        send(assignment.getBytes(UTF_8));
    }

    private void send(byte[] message) {
        Sockets.sendto(socket, message, message.length, Sockets.MSG_DONTWAIT, address, address.length);
    }
}
