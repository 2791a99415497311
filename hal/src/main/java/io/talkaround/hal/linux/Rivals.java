package io.talkaround.hal.linux;

import static io.talkaround.hal.linux.Interfaces.list;
import static io.talkaround.hal.linux.Interfaces.nameOf;
import static io.talkaround.hal.linux.Interfaces.read;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Other programs that have a modem's port or interface, or will take it. {@code root} is "/" but in tests. */
public record Rivals(Path root) {
    /** Each as its name and process ID. */
    public List<String> holding(Path port) throws IOException {
        Path device = port.toRealPath();
        List<String> holders = new ArrayList<>();
        for (Path process : processes()) {
            List<Path> open =
                    list(process.resolve("fd")).stream().map(Rivals::target).toList();
            // Whoever has the other end of a pseudo-terminal is the modem itself.
            boolean simulates = device.startsWith("/dev/pts") && open.stream().anyMatch(file -> file.endsWith("ptmx"));
            if (open.contains(device) && !simulates)
                holders.add(command(process) + " (process " + nameOf(process) + ")");
        }
        return holders;
    }

    /** Only root sees the files that other users' programs have open. */
    public boolean seesAll() {
        return Files.isReadable(root.resolve("proc/1/fd"));
    }

    /** Whether ModemManager is running, and udev offers it this port. */
    public boolean isOfferedToModemManager(Path port) throws IOException {
        String tags = read(root.resolve("run/udev/data/c" + Interfaces.deviceNumber(port)));
        return tags.contains("E:ID_MM_CANDIDATE=1")
                && !tags.contains("E:ID_MM_DEVICE_IGNORE=1")
                && !tags.contains("E:ID_MM_PORT_IGNORE=1")
                && processes().stream().anyMatch(process -> command(process).equals("ModemManager"));
    }

    /** Whether a dhcpcd that takes every interface is running, and has not been told to leave this one. */
    public boolean isOfferedToDhcpcd(String name) {
        boolean denied = read(root.resolve("etc/dhcpcd.conf"))
                .lines()
                .anyMatch(line -> line.startsWith("denyinterfaces") && (line.contains(name) || line.contains("ww*")));
        return !denied
                && processes().stream()
                        .anyMatch(process -> read(process.resolve("cmdline")).startsWith("dhcpcd: [ma"));
    }

    private List<Path> processes() {
        String self = Long.toString(ProcessHandle.current().pid());
        return list(root.resolve("proc")).stream()
                .filter(entry -> nameOf(entry).matches("[0-9]+") && !entry.endsWith(self))
                .toList();
    }

    private static String command(Path process) {
        return read(process.resolve("comm")).replaceAll("[^ -~]", "");
    }

    private static Path target(Path descriptor) {
        try {
            return Files.readSymbolicLink(descriptor);
        } catch (IOException closed) {
            return descriptor;
        }
    }
}
