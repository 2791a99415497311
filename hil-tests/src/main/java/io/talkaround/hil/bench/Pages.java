package io.talkaround.hil.bench;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * The sum of some processes' PSS as it would be with nothing else running: each resident page once. The kernel's own
 * figure is less, since it charges a part of each library to the bench and to every other JVM.
 */
final class Pages {
    // Of an entry in /proc/PID/pagemap.
    private static final long PRESENT = 1L << 63, OF_A_FILE = 1L << 61;

    private record Page(String owner, long number) {}

    private Pages() {}

    static double residentMib(List<ProcessHandle> processes) throws IOException {
        long size = 1024 * kib("self/smaps", "KernelPageSize:");
        Set<Page> resident = new HashSet<>();
        for (ProcessHandle process : processes) {
            String folder = "/proc/" + process.pid();
            try (RandomAccessFile pagemap = new RandomAccessFile(folder + "/pagemap", "r")) {
                for (String mapping : Files.readAllLines(Path.of(folder, "maps"))) {
                    if (mapping.endsWith("[vsyscall]")) continue;
                    String[] field = mapping.split("[ -]", 3), rest = field[2].split(" ", 5);
                    long first = Long.parseLong(field[0], 16) / size, end = Long.parseLong(field[1], 16) / size;
                    long inFile = Long.parseLong(rest[1], 16) / size;
                    byte[] entries = new byte[Math.toIntExact(Long.BYTES * (end - first))];
                    pagemap.seek(Long.BYTES * first);
                    pagemap.readFully(entries);
                    ByteBuffer flags = ByteBuffer.wrap(entries).order(ByteOrder.nativeOrder());
                    for (long i = 0; flags.hasRemaining(); i++) {
                        long entry = flags.getLong();
                        if ((entry & PRESENT) == 0) continue;
                        resident.add(
                                (entry & OF_A_FILE) == 0
                                        ? new Page(folder, first + i)
                                        : new Page(rest[2] + " " + rest[3], inFile + i));
                    }
                }
            }
        }
        return resident.size() * size / 1024.0 / 1024;
    }

    /** As the kernel has it now. */
    static double proportionalMib(List<ProcessHandle> processes) throws IOException {
        long sum = 0;
        for (ProcessHandle process : processes) sum += kib(process.pid() + "/smaps_rollup", "Pss:");
        return sum / 1024.0;
    }

    private static long kib(String file, String field) throws IOException {
        return Files.readAllLines(Path.of("/proc", file)).stream()
                .filter(line -> line.startsWith(field))
                .map(line -> Long.parseLong(line.replaceAll("\\D", "")))
                .findFirst()
                .orElseThrow();
    }
}
