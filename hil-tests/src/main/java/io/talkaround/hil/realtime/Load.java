package io.talkaround.hil.realtime;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;

/**
 * How long this machine has held up the processes of a case. Linux counts each thread's wait for a processor. What it
 * does not count, such as a paused virtual machine, shows as a gap in a thread that ticks.
 */
final class Load implements Stopwatch.Delays, AutoCloseable {
    private static final long TICK_MS = 2;

    private final List<Path> ofTheRig = new ArrayList<>(List.of(threadsOf(ProcessHandle.current())));
    private final List<Path> ofTheDevice = new ArrayList<>();
    private final Map<Path, Long> waitedBefore = new HashMap<>();
    private final AtomicLong longestGapNs = new AtomicLong();
    private final Thread ticker = new Thread(this::tick, "load");
    private volatile long tickNs = System.nanoTime();

    void start() {
        ticker.setDaemon(true);
        ticker.start();
    }

    void watchPeer(Process peer) {
        ofTheRig.addAll(familyOf(peer));
    }

    void watchDevice(Process device) {
        ofTheDevice.addAll(familyOf(device));
    }

    /** A rig file may put a script around the process. */
    private static List<Path> familyOf(Process process) {
        return Stream.concat(Stream.of(process.toHandle()), process.descendants())
                .map(Load::threadsOf)
                .toList();
    }

    @Override
    public void reset() {
        waitedBefore.clear();
        for (Path process : ofTheRig) waitedBefore.putAll(waits(process));
        for (Path process : ofTheDevice) waitedBefore.putAll(waits(process));
        longestGapNs.set(0);
    }

    @Override
    public long ofTheDeviceNs() {
        return Math.max(System.nanoTime() - tickNs, longestGapNs.get()) + waitedNs(ofTheDevice);
    }

    @Override
    public long ofAllNs() {
        return ofTheDeviceNs() + waitedNs(ofTheRig);
    }

    /** A process's threads wait side by side, so its longest wait counts. A message passes the processes in turn. */
    private long waitedNs(List<Path> processes) {
        long waitedNs = 0;
        for (Path process : processes) {
            waitedNs += waits(process).entrySet().stream()
                    .mapToLong(thread -> thread.getValue() - waitedBefore.getOrDefault(thread.getKey(), 0L))
                    .max()
                    .orElse(0);
        }
        return waitedNs;
    }

    private static Path threadsOf(ProcessHandle process) {
        return Path.of("/proc", Long.toString(process.pid()), "task");
    }

    /** The second number of each thread's schedstat, in nanoseconds. Nothing waits for the JVM's compilers. */
    private static Map<Path, Long> waits(Path process) {
        Map<Path, Long> waits = new HashMap<>();
        String[] threads = process.toFile().list();
        for (String name : threads == null ? new String[0] : threads) {
            Path thread = process.resolve(name);
            try {
                if (Files.readString(thread.resolve("comm")).contains("CompilerThre")) continue;
                waits.put(
                        thread,
                        Long.parseLong(
                                Files.readString(thread.resolve("schedstat")).split(" ", -1)[1]));
            } catch (IOException gone) {
                // The thread has ended, or this kernel does not count.
            }
        }
        return waits;
    }

    private void tick() {
        try {
            while (true) {
                Thread.sleep(TICK_MS);
                long nowNs = System.nanoTime();
                longestGapNs.accumulateAndGet(nowNs - tickNs, Math::max);
                tickNs = nowNs;
            }
        } catch (InterruptedException stop) {
            // The case is over.
        }
    }

    @Override
    public void close() {
        ticker.interrupt();
    }
}
