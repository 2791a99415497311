package io.talkaround.hil.labserver;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.hil.Desk;
import io.talkaround.hil.process.LoopbackNet;
import io.talkaround.hil.process.RadioProcess;
import io.talkaround.hil.provisioning.LabKeys;
import io.talkaround.hil.provisioning.ProvisioningServer;
import io.talkaround.hil.sipserver.SipMessage;
import io.talkaround.protocol.onnetwork.body.McpttInfo;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Whole radios with every key, through a server that has their CSKs and no more. */
class ProtectedCallsTest extends LabTest {
    private RadioProcess keyed(String user, int host, ProvisioningServer web, String security) throws IOException {
        return radio(
                user,
                host,
                "answer-within = '30s'\nca-file = 'ca.pem'\n" + web.provisioningTable() + "user = '" + user
                        + "'\npassword = 'ladder'\n" + "[network.security]\n" + security
                        + "[private]\nprotection = 'srtp'\n",
                "--mic",
                "tone.wav",
                "--pcap",
                user + ".pcap");
    }

    @Test
    void aPrivateCallAndAnAlertPassAndACaptureHoldsNoToken() throws Exception {
        startServer(1);
        desk.shell("sox -n -r 16000 -c 1 -b 16 tone.wav synth 5 sine 300-900");
        try (ProvisioningServer web = new ProvisioningServer(
                new InetSocketAddress(desk.net.host(100), 0),
                new ProvisioningServer.Settings("ladder", List.of(LoopbackNet.idOf("fire"))),
                new LabKeys(),
                ProvisioningServer.Hook.NONE)) {
            server.use(web);
            desk.file("ca.pem", web.certificatePem());
            RadioProcess ann = keyed("ann", 1, web, "integrity = true\n");
            RadioProcess bob = keyed("bob", 2, web, "integrity = true\nconfidentiality = true\n");
            awaitMode("network", ann, bob);

            ann.send("call private " + LoopbackNet.idOf("bob"));
            bob.await("floor-taken", talker("ann"));
            Desk.until("speech is played", () -> bob.status().number("counters", "playout-played") > 20);
            bob.send("alert on");
            ann.await("alert", is("user", LoopbackNet.idOf("bob")));
            assertThat(ann.stop() + bob.stop()).isZero();
        }

        assertThat(sip).extracting(SipMessage::distrust).containsOnly("");
        List<String> tokens = sip.stream()
                .filter(SipMessage::received)
                .flatMap(message ->
                        McpttInfo.of(message.content())
                                .flatMap(info -> info.text(McpttInfo.Parameter.ACCESS_TOKEN))
                                .stream())
                .distinct()
                .toList();
        assertThat(tokens).hasSize(2);
        assertThat(capture("ann")).contains("<mcpttString>****", "RTP/SAVP").doesNotContain(tokens);
        assertThat(capture("bob")).contains("a=key-mgmt:mikey ").doesNotContain("<mcpttURI>", "<mcpttString>");
        assertThat(desk.shell("tshark -r bob.pcap -Y 'udp.payload[8:4] == \"MCPT\"'"))
                .isEmpty();
    }

    private String capture(String user) throws IOException {
        return Files.readString(desk.folder.resolve(user + ".pcap"), ISO_8859_1);
    }
}
