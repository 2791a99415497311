package io.talkaround.firmware.link;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.talkaround.firmware.codeplug.Codeplug;
import io.talkaround.protocol.common.IpLiteral;
import io.talkaround.protocol.config.Profile;
import java.io.IOException;
import java.net.Inet4Address;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.NetworkInterface;
import java.net.SocketException;
import java.net.UnknownHostException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The interface of direct mode, and the radio's own address on it. */
public record Attachment(NetworkInterface device, InetAddress address) {
    private static final Path IPV6_ADDRESSES = Path.of("/proc/net/if_inet6");

    /** IFA_F_ flags of linux/if_addr.h. An address that turned out to be a duplicate stays tentative. */
    private static final int TEMPORARY = 0x01, DEPRECATED = 0x20, TENTATIVE = 0x40;

    /** Throws with a sentence for the user. */
    public static Attachment find(Codeplug codeplug) throws IOException {
        return find(codeplug, null);
    }

    /** The same, but {@code kept} is chosen for as long as the interface has it: the other radios know that one. */
    public static Attachment find(Codeplug codeplug, @Nullable InetAddress kept) throws IOException {
        String name = carrierOf(codeplug.interfaceName());
        NetworkInterface device = NetworkInterface.getByName(name);
        if (device == null) {
            throw new IOException("There is no network interface '" + name + "' with an address. Bring it up, or set"
                    + " [direct] interface in the codeplug to one of: " + interfaceNames() + ".");
        }
        if (!device.isUp()) {
            throw new IOException(
                    "The network interface " + name + " is down. Connect it, or run: ip link set " + name + " up");
        }
        InetAddress given = codeplug.address();
        if (given == null) return new Attachment(device, bestAddress(device, codeplug.profile(), kept));
        // Linux answers on the whole of 127/8 without listing it.
        if (!(device.isLoopback() && given.isLoopbackAddress())
                && device.inetAddresses().noneMatch(given::equals)) {
            throw new IOException(IpLiteral.format(given) + " is not an address of " + name
                    + ". Correct [direct] address in the codeplug, or leave it out.");
        }
        return new Attachment(device, given);
    }

    /** An adapter under batman-adv carries no IP of its own, so naming it means the network that it is part of. */
    static String carrierOf(String name) {
        try {
            Path master = Files.readSymbolicLink(Path.of("/sys/class/net", name, "master"));
            String network = String.valueOf(master.getFileName());
            return network.matches("bat\\d+") ? network : name;
        } catch (IOException | InvalidPathException hasNone) {
            return name;
        }
    }

    static boolean isIpv4(Profile profile) {
        return profile.groups().get(0).media().address() instanceof Inet4Address;
    }

    /** An interface that is made anew keeps its name, but has another index and none of the old memberships. */
    public boolean isSameAs(Attachment other) {
        return device.getIndex() == other.device.getIndex() && address.equals(other.address);
    }

    private static InetAddress bestAddress(NetworkInterface device, Profile profile, @Nullable InetAddress kept)
            throws IOException {
        boolean v4 = isIpv4(profile);
        Map<InetAddress, Integer> flags = v4 || !Files.exists(IPV6_ADDRESSES) ? Map.of() : ipv6Flags(device);
        // Where the codeplug lists the user among the members, that is the address at which the others call.
        List<InetAddress> listed = profile.groups().stream()
                .flatMap(group -> group.members().stream())
                .filter(member -> member.id().equals(profile.user().id()))
                .flatMap(member -> Stream.ofNullable(member.address()))
                .toList();
        return device.inetAddresses()
                .filter(address -> (address instanceof Inet4Address) == v4)
                .min(Comparator.comparing((InetAddress address) -> flags.getOrDefault(address, 0) & TENTATIVE)
                        .thenComparing(address -> !listed.contains(address))
                        .thenComparing(address -> !address.equals(kept))
                        .thenComparing(address -> flags.getOrDefault(address, 0) & (DEPRECATED | TEMPORARY))
                        .thenComparing(InetAddress::isLinkLocalAddress)
                        .thenComparing(IpLiteral::format))
                .orElseThrow(() -> new IOException("The network interface " + device.getName() + " has no "
                        + (v4 ? "IPv4" : "IPv6") + " address, which the codeplug's groups need. Give it one."));
    }

    /** Java lists every IPv6 address alike, those that cannot be bound yet included. */
    private static Map<InetAddress, Integer> ipv6Flags(NetworkInterface device) throws IOException {
        Map<InetAddress, Integer> flags = new HashMap<>();
        for (String line : Files.readAllLines(IPV6_ADDRESSES, ISO_8859_1)) {
            String[] columns = line.split(" +", -1); // address, interface index, prefix length, scope, flags
            if (Integer.parseInt(columns[1], 16) == device.getIndex())
                flags.put(
                        InetAddress.getByAddress(HexFormat.of().parseHex(columns[0])),
                        Integer.parseInt(columns[4], 16));
        }
        return flags;
    }

    private static String interfaceNames() {
        try {
            return NetworkInterface.networkInterfaces()
                    .map(NetworkInterface::getName)
                    .sorted()
                    .collect(Collectors.joining(", "));
        } catch (SocketException none) {
            return "(none is up)";
        }
    }

    /** An IPv6 address of link scope can be bound only together with its interface. */
    InetAddress scoped(InetAddress plain) throws UnknownHostException {
        return plain instanceof Inet4Address
                ? plain
                : Inet6Address.getByAddress(null, plain.getAddress(), device.getIndex());
    }
}
