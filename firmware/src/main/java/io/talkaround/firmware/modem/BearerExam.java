package io.talkaround.firmware.modem;

import io.talkaround.firmware.board.Finding;
import io.talkaround.hal.HalException;
import io.talkaround.hal.cellular.DataPath;
import io.talkaround.hal.cellular.ModemPorts;
import io.talkaround.hal.linux.Interfaces;
import io.talkaround.hal.linux.Rivals;
import io.talkaround.hal.modem.Addressing;
import io.talkaround.hal.modem.ModemRefusal;
import io.talkaround.hal.modem.ModemSettings;
import io.talkaround.hal.modem.ModemState;
import io.talkaround.hal.wire.Pulse;
import io.talkaround.protocol.common.IpLiteral;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;

/** For {@code doctor}: raises the bearer as the radio would, sends a packet through it, and undoes the settings. */
record BearerExam(ModemSettings settings, List<Finding> findings) {
    /** RFC 1035 4.1: who serves the root? Any answer will do, even a refusal. */
    private static final byte[] QUESTION = HexFormat.of().parseHex("7a6b01000001000000000000" + "0000020001");

    void take(ModemPorts ports, ModemState state) throws HalException {
        DataPath path = new DataPath(settings, new Pulse());
        try {
            if (!state.hasBearer()) {
                path.prepare(ports.modem());
                ports.modem().connect(settings.slowTimeoutMs());
                if (!state.hasBearer()) throw new ModemRefusal("The bearer", ModemRefusal.UNSPECIFIED, 0);
            }
            ports.run(settings.afterConnect());
            findings.add(new Finding("bearer", true, "The network has given the modem one."));
            if (DataPath.isImaginary(settings)) {
                findings.add(Finding.untried("interface", "This modem is simulated, and has none."));
            } else {
                examineInterface(path, ports);
            }
        } catch (ModemRefusal refusal) {
            findings.add(new Finding("bearer", false, refusal.getMessage() + ". " + refusal.mend()));
        } finally {
            path.withdraw();
        }
    }

    private void examineInterface(DataPath path, ModemPorts ports) throws HalException, ModemRefusal {
        Optional<String> flaw = path.tend(ports.modem());
        // The system's DHCP client needs a moment.
        for (int i = 0; i < 10 && flaw.isPresent() && !path.isOurs(); i++) {
            new Pulse().sleep(settings.timeoutMs() / 10);
            flaw = path.tend(ports.modem());
        }
        String name = path.interfaceName().orElse("");
        if (flaw.isPresent()) {
            findings.add(new Finding("interface", false, flaw.get()));
            return;
        }
        Interfaces system = Interfaces.SYSTEM;
        List<InetAddress> own = system.addresses(name);
        findings.add(new Finding(
                "interface",
                true,
                name + " is up"
                        + system.isRawIp(name)
                                .map(raw -> " in " + DataPath.formatName(raw))
                                .orElse("")
                        + ", with " + own.stream().map(IpLiteral::format).toList() + " and MTU " + system.mtu(name)
                        + "."));
        if (path.isOurs() && new Rivals(Path.of("/")).isOfferedToDhcpcd(name)) {
            findings.add(new Finding(
                    "rivals", false, "dhcpcd sets " + name + " up too. Add 'denyinterfaces ww*' to /etc/dhcpcd.conf."));
        }
        findings.add(
                system.hasDefaultRoute(name, settings.ipv6())
                        ? new Finding("route", true, name + " has a default route.")
                        : Finding.untried(
                                "route", name + " has no default route. See that the system has one to the server."));
        Optional<Addressing> given = path.applied();
        findings.add(examineNameServers(
                (given.isPresent() ? given.get() : ports.modem().addressing()).nameServers(), name, own));
    }

    private Finding examineNameServers(List<InetAddress> servers, String name, List<InetAddress> own) {
        if (servers.isEmpty())
            return Finding.untried("DNS", "The network names no server. Give [network] server as an address.");
        for (InetAddress server : servers) {
            try (DatagramSocket socket = new DatagramSocket()) {
                socket.connect(server, 53);
                if (!own.contains(socket.getLocalAddress())) {
                    return Finding.untried(
                            "DNS",
                            "Packets take another way than " + name + ". Take that one down to try the modem's.");
                }
                socket.setSoTimeout((int) settings.timeoutMs());
                socket.send(new DatagramPacket(QUESTION, QUESTION.length));
                socket.receive(new DatagramPacket(new byte[512], 512));
                return new Finding("DNS", true, IpLiteral.format(server) + " answers through " + name + ".");
            } catch (IOException | UncheckedIOException silent) {
                // The next may answer.
            }
        }
        return new Finding(
                "DNS",
                false,
                "No name server answers through " + name + ". Check the SIM's credit, the APN, and raw-ip in [modem].");
    }
}
