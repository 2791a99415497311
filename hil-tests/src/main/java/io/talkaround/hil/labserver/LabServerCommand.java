package io.talkaround.hil.labserver;

import io.talkaround.firmware.cli.Failure;
import io.talkaround.firmware.cli.Printable;
import io.talkaround.firmware.cli.Subcommand;
import io.talkaround.hil.provisioning.LabKeys;
import io.talkaround.hil.provisioning.ProvisioningServer;
import io.talkaround.hil.sipserver.SipMessage;
import io.talkaround.protocol.common.IpLiteral;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code talkaround lab-server}. */
@Command(
        name = "lab-server",
        description = "Run a small MCPTT server for trials, until it is interrupted.",
        sortOptions = false)
public final class LabServerCommand implements Subcommand, Callable<Integer> {
    @Option(names = "--address", paramLabel = "IP", description = "The address to listen on. Default: 127.0.0.1.")
    private String address = "127.0.0.1";

    @Option(
            names = "--port",
            paramLabel = "N",
            description = "For SIP over UDP and TCP; 0 takes a free one. Default: 5060.")
    private int port = 5060;

    @Option(names = "--password", paramLabel = "TEXT", description = "Ask every radio for this one. Default: none.")
    private @Nullable String password;

    @Option(names = "--talkers", paramLabel = "N", description = "How many may talk at once in a group. Default: 1.")
    private int talkers = Policy.DEFAULT.talkers();

    @Option(names = "--talk-limit", paramLabel = "SECONDS", description = "The longest talk burst. Default: 60.")
    private long talkLimit = Policy.DEFAULT.talkLimit().toSeconds();

    @Mixin
    private ProvisioningOptions provisioning = new ProvisioningOptions();

    @Mixin
    private DispatchOptions dispatch = new DispatchOptions();

    @Override
    public Integer call() throws Failure, InterruptedException {
        require("--port", port, 0, 65_535);
        require("--talkers", talkers, 1, 4);
        require("--talk-limit", talkLimit, 1, 65_535);
        InetAddress host = IpLiteral.parse(address)
                .filter(found -> !found.isAnyLocalAddress() && !found.isMulticastAddress())
                .orElseThrow(() -> Failure.badInput(
                        "--address is one IP address of this machine, not '" + Printable.of(address) + "'."));
        provisioning.check(password);
        dispatch.check();
        Policy policy = new Policy(password, talkers, Duration.ofSeconds(talkLimit), Policy.DEFAULT.hangTime());
        try (LabServer server = new LabServer(new InetSocketAddress(host, port), policy, LabServerCommand::log);
                ProvisioningServer web = provisioning.start(host, password, new LabKeys())) {
            if (web != null) server.use(web);
            dispatch.applyTo(server, web);
            System.out.println("Listening. Add this to each codeplug" + (password == null ? "" : ", with the password")
                    + ":\n\n" + server.networkTable() + provisioning.codeplugLines(web));
            dispatch.runConsole(server.dispatcher());
            new CountDownLatch(1).await();
            return 0;
        } catch (IOException trouble) {
            throw Failure.jobFailed("Port " + port + " of " + address + " cannot be used: " + trouble.getMessage()
                    + ". Give another --address or --port.");
        }
    }

    static void require(String option, long value, int least, int most) throws Failure {
        if (value < least || value > most)
            throw Failure.badInput(option + " is from " + least + " to " + most + ", not " + value + ".");
    }

    private static void log(SipMessage message) {
        if (message.received() || message.status() < 200 || message.method().equals("OPTIONS")) return;
        System.out.println(Printable.of(message.address("From") + " " + message.method() + ": " + message.status()));
    }
}
