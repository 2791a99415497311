package io.talkaround.hil.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** What processes have used so far, by the kernel's account of their threads. */
record Usage(long cpuNs, long ownWakeUps, long atNs) {
    private static final Pattern THREADS_OF_THE_JVM = Pattern.compile(
            "java|(VM|Monitor|C1|Service|Sweeper|Reference|Finalizer|Signal|Notification|Common-|JNA ).*");

    static Usage of(List<Process> processes) throws IOException {
        long cpuNs = 0, wakeUps = 0;
        for (Process process : processes) {
            for (Path thread : list(process, "task")) {
                String[] account =
                        Files.readString(thread.resolve("schedstat")).strip().split(" ", -1);
                cpuNs += Long.parseLong(account[0]);
                if (!THREADS_OF_THE_JVM
                        .matcher(Files.readString(thread.resolve("comm")).strip())
                        .matches()) wakeUps += Long.parseLong(account[2]);
            }
        }
        return new Usage(cpuNs, wakeUps, System.nanoTime());
    }

    /** What they use while the bench waits. */
    static Usage during(int seconds, List<Process> processes) throws IOException, InterruptedException {
        Usage before = of(processes);
        TimeUnit.SECONDS.sleep(seconds);
        return of(processes).since(before);
    }

    Usage since(Usage before) {
        return new Usage(cpuNs - before.cpuNs, ownWakeUps - before.ownWakeUps, atNs - before.atNs);
    }

    double cpuMsPerSecond() {
        return 1e3 * cpuNs / atNs;
    }

    double wakeUpsPerSecond() {
        return 1e9 * ownWakeUps / atNs;
    }

    static double residentMib(Process process) throws IOException {
        return mibOf(process, "VmRSS:");
    }

    static double mibOf(Process process, String field) throws IOException {
        String line = Files.readAllLines(Path.of("/proc/" + process.pid() + "/status")).stream()
                .filter(each -> each.startsWith(field))
                .findFirst()
                .orElseThrow();
        return Long.parseLong(line.replaceAll("\\D", "")) / 1024.0;
    }

    /** Such as "task" or "fd". */
    static List<Path> list(Process process, String folder) throws IOException {
        try (Stream<Path> all = Files.list(Path.of("/proc/" + process.pid(), folder))) {
            return all.toList();
        }
    }
}
