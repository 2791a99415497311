package io.talkaround.firmware.buttons;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.LongSupplier;

/** The event devices of {@link SimulatedKernel}, which behave as drivers/input/evdev.c does, and inotify on /dev. */
final class SimulatedInputs {
    static final int KEY = 1, REL = 2, ABS = 3;
    private static final int QUEUE = 64;
    private static final long WALL_CLOCK_NS = 1_700_000_000_000_000_000L;

    final Map<String, Node> nodes = new TreeMap<>();
    final Map<Integer, Client> clients = new HashMap<>();
    int longBytes = 8;
    boolean sysfs = true;
    private final Set<String> watched = new HashSet<>(Set.of("/dev"));
    private final LongSupplier clockNs;
    private final Runnable onChange;

    SimulatedInputs(LongSupplier clockNs, Runnable onChange) {
        this.clockNs = clockNs;
        this.onChange = onChange;
    }

    final class Node {
        final BitSet[] has = {new BitSet(), new BitSet(), new BitSet(), new BitSet()};
        final BitSet down = new BitSet();
        /** Value, minimum and maximum. */
        final int[] axis = new int[3];

        String name;
        Object grabber;
        int refusal;
        int opens;

        Node with(int type, int... codes) {
            for (int code : codes) has[type].set(code);
            return this;
        }

        void send(int type, int code, int value) {
            if (type == KEY) down.set(code, value != 0);
            if (type == ABS) axis[0] = value;
            for (Client client : clients.values()) {
                if (client.node != this || (grabber != null && grabber != client)) continue;
                client.queue(type, code, value);
                client.queue(0, 0, 0);
            }
        }

        void permit() {
            refusal = 0;
            changed("/dev/input/event");
        }

        void unplug() {
            for (String path : Set.copyOf(nodes.keySet())) {
                if (!nodes.remove(path, this)) continue;
                changed(path);
                if (!exists(folderOf(path))) watched.remove(folderOf(path));
            }
        }
    }

    final class Client {
        private final Deque<long[]> events = new ArrayDeque<>();
        private Node node;
        private long clockOffsetNs = WALL_CLOCK_NS;

        private void queue(int type, int code, int value) {
            long timeNs = clockNs.getAsLong() + clockOffsetNs;
            if (events.size() == QUEUE - 1) {
                events.clear();
                events.add(new long[] {timeNs, 0, 3, 0});
            }
            events.add(new long[] {timeNs, type, code, value});
        }

        boolean isReadable() {
            return !events.isEmpty() || !nodes.containsValue(node);
        }

        int read(ByteBuffer into) {
            if (!nodes.containsValue(node)) return -19;
            if (events.isEmpty()) return -11;
            into.clear();
            while (into.remaining() >= 2 * longBytes + 8 && !events.isEmpty()) {
                long[] event = events.remove();
                long seconds = event[0] / 1_000_000_000, micros = event[0] % 1_000_000_000 / 1000;
                if (longBytes == 8) into.putLong(seconds).putLong(micros);
                else into.putInt((int) seconds).putInt((int) micros);
                into.putShort((short) event[1]).putShort((short) event[2]).putInt((int) event[3]);
            }
            return into.position();
        }

        int ioctl(int request, ByteBuffer struct) {
            if (!nodes.containsValue(node)) return -19;
            int number = request & 0xFF;
            if (request == 0x400445A0) {
                clockOffsetNs = struct.getInt(0) == 1 ? 0 : WALL_CLOCK_NS;
            } else if (request == 0x40044590) {
                if (node.grabber != null) return -16;
                node.grabber = this;
            } else if ((request & 0xC000FF00) != 0x80004500) {
                return -22;
            } else if (number == 0x06) {
                struct.put(0, node.name.getBytes(UTF_8));
            } else if (number == 0x18) {
                events.removeIf(event -> event[1] == KEY);
                struct.put(0, new byte[struct.capacity()]).put(0, node.down.toByteArray());
            } else if (number >= 0x40) {
                if (!node.has[ABS].get(number - 0x40)) return -22;
                struct.putInt(0, node.axis[0]).putInt(4, node.axis[1]).putInt(8, node.axis[2]);
            } else {
                struct.put(0, node.has[number - 0x20].toByteArray());
            }
            return 0;
        }
    }

    Node plug(int number, String name, int... keys) {
        Node node = new Node().with(KEY, keys);
        node.name = name;
        link("/dev/input/event" + number, node);
        return node;
    }

    void link(String path, Node node) {
        changed(exists(folderOf(path)) ? path : folderOf(path));
        nodes.put(path, node);
    }

    void watch(String folder) {
        if (exists(folder)) watched.add(folder);
    }

    int open(String path, int fd) {
        Node node = nodes.get(path);
        if (node == null) return -2;
        if (node.refusal != 0) return -node.refusal;
        node.opens++;
        clients.put(fd, new Client());
        clients.get(fd).node = node;
        return fd;
    }

    boolean close(int fd) {
        Client client = clients.remove(fd);
        if (client != null && client.node.grabber == client) client.node.grabber = null;
        return client != null;
    }

    private boolean exists(String folder) {
        return nodes.keySet().stream().anyMatch(path -> path.startsWith(folder + "/"));
    }

    private void changed(String path) {
        if (watched.contains(folderOf(path))) onChange.run();
    }

    private static String folderOf(String path) {
        return path.substring(0, path.lastIndexOf('/'));
    }
}
