package io.talkaround.hil.sip;

import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.hil.Desk;
import io.talkaround.hil.process.RadioEvent;
import io.talkaround.hil.process.RadioProcess;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class KamailioTest extends OutsideServers {
    @ParameterizedTest
    @CsvSource({"udp, MD5", "tcp, SHA-256", "tls, MD5"})
    void theRadioRegistersWithDigestAndCallsThroughIt(String transport, String algorithm) throws Exception {
        kamailio("", SERVER, algorithm);
        Process farEnd = sipp("behind-proxy.xml", FAR_END, "-m 1");
        RadioProcess ann = desk.radio(
                "ann", 1, network(desk.net.host(SERVER), transport, "ca-file = 'server.pem'"), "--pcap", "ann.pcap");
        awaitMode(ann, "network");
        ann.send("call group fire");
        awaitLog("in dialog: ACK from ann over " + transport);
        ann.send("upgrade emergency");
        ann.await("call-ended", ended -> ended.text("reason").equals("released"));
        Desk.until("SIPp is done", () -> !farEnd.isAlive());
        assertThat(farEnd.exitValue()).isZero();
        assertThat(dissect(ann))
                .containsSubsequence(
                        "REGISTER", "PUBLISH", "INVITE", "ACK", "INVITE", "ACK", "BYE", "PUBLISH", "REGISTER");
    }

    @Test
    void aWrongPasswordAndACertificateFromElsewhereOrForAnotherNameAreEachReportedOnce() throws Exception {
        String server = desk.net.host(SERVER);
        certificate("server", desk.net.host(FAR_END));
        certificate("other", server);
        kamailio("", SERVER, "MD5");
        Map<String, RadioProcess> radios = Map.of(
                "401 Unauthorized", desk.radio("ann", 1, network(server, "udp", "password = 'wrong'")),
                "certificate is not accepted: No subject alternative names matching",
                        desk.radio("bob", 2, network(server, "tls", "ca-file = 'server.pem'")),
                "certificate is not accepted", desk.radio("cy", 3, network(server, "tls", "ca-file = 'other.pem'")));
        for (var each : radios.entrySet()) {
            assertThat(each.getValue().await("fault").text("message")).contains(each.getKey());
            RadioEvent status = each.getValue().status();
            assertThat(status.text("mode")).isEqualTo("direct");
            assertThat(status.number("counters", "faults")).isOne();
        }
    }
}
