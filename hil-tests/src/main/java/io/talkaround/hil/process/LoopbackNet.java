package io.talkaround.hil.process;

import java.security.SecureRandom;
import java.util.random.RandomGenerator;

/** Addresses on the loopback interface, drawn at random so that several benches can share a machine. */
public record LoopbackNet(int a, int b) {
    public static final int SPEECH_PORT = 20_000;
    public static final int FLOOR_PORT = 20_002;

    public static LoopbackNet random() {
        RandomGenerator random = new SecureRandom();
        return new LoopbackNet(random.nextInt(1, 250), random.nextInt(1, 250));
    }

    public String host(int number) {
        return "127." + a + "." + b + "." + number;
    }

    public String multicast() {
        return "239.255." + a + "." + b;
    }

    public static String idOf(String user) {
        return "sip:" + user + "@example.org";
    }

    /** A codeplug whose last table is the group "fire", so that a caller can append keys of it, or more tables. */
    public String codeplug(String user, int hostNumber) {
        return """
                format = 1
                [user]
                id = "%s"
                [direct]
                interface = "lo"
                address = "%s"
                [[group]]
                name = "fire"
                id = "sip:fire@example.org"
                multicast = "%s"
                speech-port = %s
                floor-port = %s
                queueing = true
                """.formatted(idOf(user), host(hostNumber), multicast(), SPEECH_PORT, FLOOR_PORT);
    }
}
