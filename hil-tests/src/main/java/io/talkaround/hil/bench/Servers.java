package io.talkaround.hil.bench;

import io.talkaround.hil.labserver.LabServer;
import io.talkaround.hil.labserver.Policy;
import io.talkaround.hil.process.LoopbackNet;
import io.talkaround.hil.process.RadioProcess;
import io.talkaround.hil.provisioning.LabKeys;
import io.talkaround.hil.provisioning.ProvisioningServer;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;

/** A lab server with its login, key and document endpoints, and radios that have all of their protection from it. */
final class Servers implements AutoCloseable {
    private static final String PASSWORD = "ladder";
    private static final Policy POLICY = new Policy(null, 1, Duration.ofHours(1), Duration.ofSeconds(5));

    private final Workbench bench;
    private final ProvisioningServer web;
    private LabServer sip;

    Servers(Workbench bench) throws IOException {
        this.bench = bench;
        InetSocketAddress anyPort = new InetSocketAddress(bench.net.host(100), 0);
        web = new ProvisioningServer(
                anyPort,
                new ProvisioningServer.Settings(PASSWORD, List.of(LoopbackNet.idOf("fire"))),
                new LabKeys(),
                ProvisioningServer.Hook.NONE);
        Files.writeString(bench.folder.resolve("ca.pem"), web.certificatePem());
        sip = new LabServer(anyPort, POLICY, message -> {});
        sip.use(web);
    }

    /** Once it is on-network and has its group's key. */
    RadioProcess radio(String user, int host, String... options) throws IOException {
        String codeplug = "protection = 'srtp'\n[private]\nprotection = 'srtp'\n" + Workbench.LONG_BURSTS
                + sip.networkTable() + "stable-for = '2s'\naddress = '" + bench.net.host(host)
                + "'\nca-file = 'ca.pem'\n" + web.provisioningTable() + "user = '" + user + "'\npassword = '" + PASSWORD
                + "'\n[network.security]\nconfidentiality = true\nintegrity = true\n";
        RadioProcess radio = bench.radio(
                user,
                host,
                codeplug,
                Stream.concat(Stream.of("--state", bench.folder.resolve(user).toString()), Stream.of(options))
                        .toArray(String[]::new));
        radio.await("provisioned", event -> event.text("step").equals("group-key"));
        awaitMode("network", radio);
        return radio;
    }

    static void awaitMode(String mode, RadioProcess radio) throws IOException {
        if (!radio.status().text("mode").equals(mode))
            radio.await("service", event -> event.text("mode").equals(mode));
    }

    void stop() {
        sip.close();
    }

    void restart() throws IOException {
        sip = new LabServer(sip.address(), POLICY, message -> {});
        sip.use(web);
    }

    @Override
    public void close() {
        sip.close();
        web.close();
    }
}
