package io.talkaround.firmware.codeplug;

import io.talkaround.firmware.toml.Setting;
import io.talkaround.protocol.common.IpLiteral;
import io.talkaround.protocol.offnetwork.monp.MonpMessage;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Reads the addresses and ports of one codeplug, and checks that one radio can use them all together. */
final class AddressPlan {
    private static final int MAX_PORT = 65_535;

    private record Family(String name, int line) {}

    private final Map<Integer, Setting> privatePorts = new HashMap<>();
    private final Map<InetSocketAddress, Setting> groupPorts = new HashMap<>();
    private @Nullable Family family;

    /** The first address read settles the IP family. */
    Optional<InetAddress> address(Setting setting, Function<String, InetAddress> kind) {
        Optional<InetAddress> address = setting.text(kind);
        if (address.isEmpty()) return address;
        String name = address.get() instanceof Inet4Address ? "IPv4" : "IPv6";
        if (family == null) {
            family = new Family(name, setting.line());
        } else if (!family.name().equals(name)) {
            setting.refuse("is " + name + ", but the address on line " + family.line() + " is " + family.name()
                    + ". Use one IP family throughout.");
        }
        return address;
    }

    /** Private ports come first, since every group has to keep off them. */
    int privatePort(Setting setting, int fallback) {
        Optional<Integer> port = setting.isGiven() ? port(setting) : Optional.of(fallback);
        Setting other =
                port.map(number -> privatePorts.putIfAbsent(number, setting)).orElse(null);
        if (other != null) {
            (setting.isGiven() ? setting : other)
                    .refuse("speech-port and floor-port are both " + port.orElseThrow() + ". Give each its own.");
        }
        return port.orElse(fallback);
    }

    Optional<Integer> groupPort(Setting setting, @Nullable InetAddress multicast) {
        Optional<Integer> port = port(setting);
        if (port.isEmpty()) return port;
        Setting ofPrivate = privatePorts.get(port.get());
        if (ofPrivate != null) {
            setting.refuse(port.get() + " is taken by private calls ("
                    + (ofPrivate.isGiven() ? "line " + ofPrivate.line() : "by default")
                    + "). Choose another port, here or under [private].");
        } else if (multicast != null) {
            Setting other = groupPorts.putIfAbsent(new InetSocketAddress(multicast, port.get()), setting);
            if (other != null) {
                setting.refuse(port.get() + " on " + IpLiteral.format(multicast) + " is already taken on line "
                        + other.line() + ". Each speech-port and floor-port on one address has to differ.");
            }
        }
        return port;
    }

    private static Optional<Integer> port(Setting setting) {
        Optional<Integer> port = setting.integer(1, MAX_PORT);
        if (!port.equals(Optional.of(MonpMessage.PORT))) return port;
        setting.refuse(MonpMessage.PORT + " is the port of call control. Choose another.");
        return Optional.empty();
    }
}
