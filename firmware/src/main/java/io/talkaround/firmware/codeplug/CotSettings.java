package io.talkaround.firmware.codeplug;

import static io.talkaround.firmware.codeplug.CodeplugWriter.quote;

import io.talkaround.firmware.toml.Durations;
import io.talkaround.firmware.toml.Table;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * The {@code [cot]} table: where Cursor-on-Target goes.
 *
 * @param interfaceName for multicast and link-local addresses; null for that of {@code [direct]}
 * @param others whether other users' positions and alerts go too
 */
public record CotSettings(InetSocketAddress to, @Nullable String interfaceName, Duration every, boolean others) {
    /** Where ATAK listens unless it is told otherwise. */
    private static final int MULTICAST_PORT = 6969, UNICAST_PORT = 4242;

    static @Nullable CotSettings read(Table table) {
        InetAddress address = table.get("address")
                .required("a line such as address = \"239.2.3.1\", where ATAK listens")
                .text(Values::destination)
                .orElse(null);
        int port = table.get("port")
                .integer(1, 0xFFFF)
                .orElse(address != null && address.isMulticastAddress() ? MULTICAST_PORT : UNICAST_PORT);
        String interfaceName =
                table.get("interface").text(Values::interfaceName).orElse(null);
        Duration every = table.get("every")
                .duration(Duration.ofSeconds(1), Duration.ofHours(1))
                .orElse(Duration.ofSeconds(30));
        boolean others = table.get("others").flag().orElse(true);
        return address == null
                ? null
                : new CotSettings(new InetSocketAddress(address, port), interfaceName, every, others);
    }

    String toToml() {
        return "\n[cot]\naddress = " + CodeplugWriter.quoteAddress(to.getAddress()) + "\nport = " + to.getPort()
                + (interfaceName == null
                        ? "\n# no interface: that of [direct] is used"
                        : "\ninterface = " + quote(interfaceName))
                + "\nevery = " + quote(Durations.format(every)) + "\nothers = " + others + "\n";
    }
}
