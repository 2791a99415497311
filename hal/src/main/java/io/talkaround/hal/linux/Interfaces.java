package io.talkaround.hal.linux;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.NetworkInterface;
import java.net.SocketException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** What sysfs and procfs say of modems' network interfaces. {@code root} is "/" but in tests. */
public record Interfaces(Path root) {
    public static final Interfaces SYSTEM = new Interfaces(Path.of("/"));

    public boolean exists(String name) {
        return Files.exists(folder(name));
    }

    /** The interface of the device that has this port. Its name depends on the system: wwan0, wwu1i4, wwx… or usb0. */
    public Optional<String> behind(Path port) {
        try {
            Path device = root.resolve("sys/dev/char/" + deviceNumber(port) + "/device")
                    .toRealPath();
            for (Path at = device; at != null && !at.endsWith("devices"); at = at.getParent()) {
                boolean isWholeUsbDevice = Files.exists(at.resolve("idVendor"));
                Optional<String> found = (isWholeUsbDevice ? list(at).stream() : Stream.of(at))
                        .flatMap(function -> list(function.resolve("net")).stream())
                        .map(Interfaces::nameOf)
                        .findFirst();
                if (found.isPresent() || isWholeUsbDevice) return found;
            }
        } catch (IOException noDevice) {
            // A pseudo-terminal, or a port that has gone.
        }
        return Optional.empty();
    }

    /** By its kind; or, for a modem that poses as Ethernet, by the ports that its USB device also has. */
    public boolean isCellular(String name) {
        if (read(folder(name).resolve("uevent")).lines().anyMatch(line -> line.matches("DEVTYPE=(wwan|ppp)")))
            return true;
        Path usbDevice = folder(name).resolve("device/..");
        return Files.exists(usbDevice.resolve("idVendor"))
                && list(usbDevice).stream()
                        .filter(function -> nameOf(function).contains(":"))
                        .flatMap(function -> list(function).stream())
                        .anyMatch(child -> nameOf(child).matches("tty.*|usbmisc"));
    }

    public boolean isCellular(InetAddress own) {
        try {
            NetworkInterface holder = NetworkInterface.getByInetAddress(own);
            return holder != null && isCellular(holder.getName());
        } catch (SocketException gone) {
            return false;
        }
    }

    /** Any modem's interface that is up and has an address. */
    public Optional<String> cellularInUse() {
        return list(root.resolve("sys/class/net")).stream()
                .map(Interfaces::nameOf)
                .filter(name -> isCellular(name) && !addresses(name).isEmpty())
                .findFirst();
    }

    /** Empty unless the driver is qmi_wwan, which can do either. */
    public Optional<Boolean> isRawIp(String name) {
        String value = read(folder(name).resolve("qmi/raw_ip")).strip();
        return value.isEmpty() ? Optional.empty() : Optional.of(value.equals("Y"));
    }

    /** Those that lead beyond the link. None while it is down. */
    public List<InetAddress> addresses(String name) {
        try {
            NetworkInterface device = NetworkInterface.getByName(name);
            if (device == null || !device.isUp()) return List.of();
            return device.inetAddresses()
                    .filter(address -> !address.isLinkLocalAddress())
                    .toList();
        } catch (SocketException gone) {
            return List.of();
        }
    }

    /** 0 if it has no address. */
    public int mtu(String name) {
        try {
            NetworkInterface device = NetworkInterface.getByName(name);
            return device == null ? 0 : device.getMTU();
        } catch (SocketException gone) {
            return 0;
        }
    }

    public boolean hasDefaultRoute(String name, boolean ipv6) {
        return read(root.resolve(ipv6 ? "proc/net/ipv6_route" : "proc/net/route"))
                .lines()
                .anyMatch(line -> ipv6
                        ? line.startsWith("0".repeat(32) + " 00 ") && line.endsWith(" " + name)
                        : line.startsWith(name + "\t00000000\t"));
    }

    public String resolverFile() {
        return read(root.resolve("etc/resolv.conf"));
    }

    /** Major and minor, as in "188:2". */
    static String deviceNumber(Path port) throws IOException {
        long number = (Long) Files.getAttribute(port, "unix:rdev");
        return (number >> 8 & 0xFFF) + ":" + ((number & 0xFF) | (number >> 12 & 0xFFF00));
    }

    /** Empty if it cannot be read. */
    static String read(Path file) {
        try {
            return Files.readString(file, ISO_8859_1);
        } catch (IOException absent) {
            return "";
        }
    }

    /** Empty if it cannot be read. */
    static List<Path> list(Path folder) {
        try (Stream<Path> entries = Files.list(folder)) {
            return entries.sorted().toList();
        } catch (IOException | UncheckedIOException absent) {
            return List.of();
        }
    }

    static String nameOf(Path path) {
        return String.valueOf(path.getFileName());
    }

    private Path folder(String name) {
        return root.resolve("sys/class/net").resolve(name);
    }
}
