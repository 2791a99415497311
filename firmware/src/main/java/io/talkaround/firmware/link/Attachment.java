package io.talkaround.firmware.link;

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
import java.util.Comparator;
import java.util.stream.Collectors;

/** The interface of direct mode, and the radio's own address on it. */
public record Attachment(NetworkInterface device, InetAddress address) {
    /** Throws with a sentence for the user. */
    public static Attachment find(Codeplug codeplug) throws IOException {
        String name = codeplug.interfaceName();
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
        boolean v4 = isIpv4(codeplug.profile());
        if (given == null) return new Attachment(device, anyAddress(device, v4));
        // Linux answers on the whole of 127/8 without listing it.
        if (!(device.isLoopback() && given.isLoopbackAddress())
                && device.inetAddresses().noneMatch(given::equals)) {
            throw new IOException(IpLiteral.format(given) + " is not an address of " + name
                    + ". Correct [direct] address in the codeplug, or leave it out.");
        }
        return new Attachment(device, given);
    }

    static boolean isIpv4(Profile profile) {
        return profile.groups().get(0).media().address() instanceof Inet4Address;
    }

    /** An interface that is made anew keeps its name, but has another index and none of the old memberships. */
    public boolean isSameAs(Attachment other) {
        return device.getIndex() == other.device.getIndex() && address.equals(other.address);
    }

    private static InetAddress anyAddress(NetworkInterface device, boolean v4) throws IOException {
        return device.inetAddresses()
                .filter(address -> (address instanceof Inet4Address) == v4)
                .min(Comparator.comparing(InetAddress::isLinkLocalAddress).thenComparing(IpLiteral::format))
                .orElseThrow(() -> new IOException("The network interface " + device.getName() + " has no "
                        + (v4 ? "IPv4" : "IPv6") + " address, which the codeplug's groups need. Give it one."));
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
