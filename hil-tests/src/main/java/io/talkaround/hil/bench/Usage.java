package io.talkaround.hil.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;

/** What a process has used so far, by the kernel's account of its threads. */
record Usage(long cpuNs, long atNs) {
    static Usage of(Process process) throws IOException {
        long cpuNs = 0;
        try (Stream<Path> threads = Files.list(Path.of("/proc/" + process.pid() + "/task"))) {
            for (Path thread : threads.toList())
                cpuNs += Long.parseLong(
                        Files.readString(thread.resolve("schedstat")).split(" ", -1)[0]);
        }
        return new Usage(cpuNs, System.nanoTime());
    }

    double cpuMsPerSecondSince(Usage before) {
        return 1e3 * (cpuNs - before.cpuNs) / (atNs - before.atNs);
    }
}
