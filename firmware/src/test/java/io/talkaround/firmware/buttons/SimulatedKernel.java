package io.talkaround.firmware.buttons;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.hal.gpio.Kernel;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** GPIO chips behind the system calls, in virtual time. Requests and offsets are those of linux/gpio.h. */
final class SimulatedKernel implements Kernel {
    static final long MS = 1_000_000;

    final class Wire {
        final String name;
        final Deque<long[]> edges = new ArrayDeque<>();
        String consumer = "";
        long flags;
        /** What drives it from outside, or what the radio drives; null while it floats. */
        Boolean driven;

        Wire(String name) {
            this.name = name;
        }

        boolean isHigh() {
            return driven != null ? driven : (flags & 1 << 8) != 0;
        }

        boolean isActive() {
            return isHigh() != ((flags & 1 << 1) != 0);
        }

        void drive(Boolean level) {
            boolean before = isActive();
            driven = level;
            if (before == isActive() || (flags & (before ? 1 << 5 : 1 << 4)) == 0) return;
            if (edges.size() == 16) edges.remove();
            edges.add(new long[] {nowNs, before ? 2 : 1});
        }
    }

    static final class Device {
        final List<Wire> wires = new ArrayList<>();
        String name;
        String label;
        boolean gone;
        boolean locked;

        Wire wire(String name) {
            return wires.stream()
                    .filter(wire -> wire.name.equals(name))
                    .findFirst()
                    .orElseThrow();
        }
    }

    private record Handle(Device device, Wire wire) {}

    private static final int WAKE_UP = 3, DEVICES = 4;

    private final Map<String, Device> devices = new TreeMap<>();
    private final Map<Integer, Handle> handles = new HashMap<>();
    private int nextFd = 5;
    private boolean woken;
    private boolean devicesChanged;
    /** When the driver's last wait would have ended of itself. */
    private long deadlineNs;

    private int[] awaited = {};

    final SimulatedInputs inputs = new SimulatedInputs(() -> this.nowNs, () -> devicesChanged = true);
    long nowNs;

    /** Thrown out of a wait that does not end at once, in place of blocking. */
    static final class Asleep extends RuntimeException {
        Asleep() {
            super(null, null, false, false);
        }
    }

    Device plug(int number, String label, List<String> names) {
        Device device = new Device();
        device.name = "gpiochip" + number;
        device.label = label;
        names.forEach(name -> device.wires.add(new Wire(name)));
        devices.put("/dev/gpiochip" + number, device);
        devicesChanged = true;
        return device;
    }

    /** A symbolic link, or a second node. */
    void link(String path, Device device) {
        devices.put(path, device);
    }

    /** As in Linux 6.1, this does not end a poll on the chip's lines. */
    void unplug(Device device) {
        device.gone = true;
        devices.values().remove(device);
        devicesChanged = true;
    }

    int openHandles() {
        return handles.size() + inputs.clients.size();
    }

    /** Whether the driver's wait is over. */
    boolean isDue() {
        return nowNs >= deadlineNs || IntStream.of(awaited).anyMatch(this::isReadable);
    }

    @Override
    public void poll(int[] fds, boolean[] ready, int timeoutMs) {
        boolean over = awaited.length > 0 || timeoutMs == 0;
        for (int i = 0; i < fds.length; i++) {
            ready[i] = isReadable(fds[i]);
            over |= ready[i];
        }
        awaited = over ? new int[0] : fds.clone();
        deadlineNs = over ? nowNs : timeoutMs < 0 ? Long.MAX_VALUE : nowNs + timeoutMs * MS;
        if (!over) throw new Asleep();
    }

    private boolean isReadable(int fd) {
        if (fd == WAKE_UP) return woken;
        if (fd == DEVICES) return devicesChanged;
        if (inputs.clients.containsKey(fd)) return inputs.clients.get(fd).isReadable();
        return fd >= 0 && !handles.get(fd).wire.edges.isEmpty();
    }

    @Override
    public List<String> chipPaths() {
        return List.copyOf(devices.keySet());
    }

    @Override
    public List<String> inputPaths() {
        return inputs.nodes.keySet().stream()
                .filter(path -> path.startsWith("/dev/input/event"))
                .toList();
    }

    @Override
    public String inputName(String path) {
        return inputs.sysfs ? inputs.nodes.get(path).name + "\n" : null;
    }

    @Override
    public int longBytes() {
        return inputs.longBytes;
    }

    @Override
    public int openToRead(String path) {
        return inputs.open(path, nextFd++);
    }

    @Override
    public void watchFolder(int watcher, String path) {
        inputs.watch(path);
    }

    @Override
    public int open(String path) {
        if (devices.get(path).locked) return -13;
        handles.put(nextFd, new Handle(devices.get(path), null));
        return nextFd++;
    }

    @Override
    public int ioctl(int fd, int request, ByteBuffer struct) {
        assertThat(struct.capacity()).as("the size in the request").isEqualTo(request >> 16 & 0x3FFF);
        if (inputs.clients.containsKey(fd)) return inputs.clients.get(fd).ioctl(request, struct);
        Handle handle = handles.get(fd);
        if (handle.device.gone) return -19;
        List<Wire> wires = handle.device.wires;
        switch (request) {
            case 0x8044B401 ->
                struct.put(0, handle.device.name.getBytes(UTF_8))
                        .put(32, handle.device.label.getBytes(UTF_8))
                        .putInt(64, wires.size());
            case 0xC100B405 -> {
                Wire wire = wires.get(struct.getInt(64));
                struct.put(0, wire.name.getBytes(UTF_8)).put(32, wire.consumer.getBytes(UTF_8));
            }
            case 0xC250B407 -> {
                if (struct.getInt(560) != 1) return -22;
                Wire wire = wires.get(struct.getInt(0));
                if (!wire.consumer.isEmpty()) return -16;
                wire.consumer = UTF_8.decode(struct.slice(256, 32)).toString().trim();
                wire.flags = struct.getLong(288);
                if ((wire.flags & 1 << 3) != 0) wire.driven = (wire.flags & 1 << 1) != 0;
                handles.put(nextFd, new Handle(handle.device, wire));
                struct.putInt(588, nextFd++);
            }
            case 0xC010B40E -> struct.putLong(0, handle.wire.isActive() ? struct.getLong(8) & 1 : 0);
            case 0xC010B40F -> {
                if ((handle.wire.flags & 1 << 3) == 0 || struct.getLong(8) != 1) return -1;
                handle.wire.driven = (struct.getLong(0) == 1) != ((handle.wire.flags & 1 << 1) != 0);
            }
            default -> throw new AssertionError("unknown request " + Integer.toHexString(request));
        }
        return 0;
    }

    @Override
    public int read(int fd, ByteBuffer into) {
        if (inputs.clients.containsKey(fd)) return inputs.clients.get(fd).read(into);
        assertThat(isReadable(fd)).as("a read that would not block").isTrue();
        if (fd == WAKE_UP) woken = false;
        if (fd == DEVICES) devicesChanged = false;
        if (fd <= DEVICES) return 8;
        if (handles.get(fd).device.gone) return -19;
        Deque<long[]> edges = handles.get(fd).wire.edges;
        int at = 0;
        for (; at + 48 <= into.capacity() && !edges.isEmpty(); at += 48) {
            long[] edge = edges.remove();
            into.putLong(at, edge[0]).putInt(at + 8, (int) edge[1]);
        }
        return at;
    }

    @Override
    public int write(int fd, ByteBuffer from) {
        woken |= fd == WAKE_UP && from.getLong(0) > 0;
        return 8;
    }

    @Override
    public void close(int fd) {
        if (fd <= DEVICES || inputs.close(fd)) return;
        Wire wire = handles.remove(fd).wire;
        if (wire != null) wire.consumer = "";
    }

    @Override
    public int openWakeUp() {
        return WAKE_UP;
    }

    @Override
    public int watchDevices() {
        return DEVICES;
    }

    @Override
    public long nanoTime() {
        return nowNs;
    }
}
