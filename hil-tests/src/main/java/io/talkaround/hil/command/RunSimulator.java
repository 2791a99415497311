package io.talkaround.hil.command;

import io.talkaround.firmware.cli.Failure;
import io.talkaround.hil.ssue.Agent;
import io.talkaround.hil.ssue.Transceiver;
import io.talkaround.protocol.common.IpLiteral;
import java.io.IOException;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.NetworkInterface;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code talkaround hil ss-ue1}. */
@Command(name = "ss-ue1", description = "Be SS-UE1. 'hil run' starts this on the rig's second board.")
final class RunSimulator implements Callable<Integer> {
    @Option(names = "--interface", paramLabel = "NAME", required = true, description = "The link to the device.")
    private String link = "";

    @Option(names = "--address", paramLabel = "IP", required = true, description = "The own address on it.")
    private String address = "";

    @Option(names = "--group", paramLabel = "IP", required = true, description = "The group's multicast address.")
    private String group = "";

    @Override
    public Integer call() throws Failure, InterruptedException {
        try {
            NetworkInterface found = NetworkInterface.getByName(link);
            if (found == null) throw new IOException("there is no such interface with an address");
            Agent agent = new Agent();
            agent.obey(new Transceiver(found, parse(address), parse(group), agent));
            return 0;
        } catch (IOException | IllegalArgumentException trouble) {
            throw Failure.jobFailed("SS-UE1 cannot work as " + address + " on " + link + ": " + trouble.getMessage()
                    + ". Check the rig file against that board.");
        }
    }

    static InetAddress parse(String text) throws Failure {
        return IpLiteral.parse(text)
                .filter(Inet4Address.class::isInstance)
                .orElseThrow(() -> Failure.badInput("'" + text + "' is not an IPv4 address."));
    }
}
