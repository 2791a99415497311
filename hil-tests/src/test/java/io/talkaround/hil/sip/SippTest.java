package io.talkaround.hil.sip;

import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.hil.Desk;
import io.talkaround.hil.process.RadioProcess;
import java.nio.file.Files;
import org.junit.jupiter.api.Test;

class SippTest extends OutsideServers {
    @Test
    void aRejectionReachesTheUserAndACallSurvivesALostResponseAndALostAck() throws Exception {
        sipp("lossy.xml", SERVER, "-nr");
        String rescue = "[[group]]\nname = 'rescue'\nid = 'sip:rescue@example.org'\nmulticast = '"
                + desk.net.multicast().replace("239.255", "239.254") + "'\nspeech-port = 20010\nfloor-port = 20012\n";
        RadioProcess ann = desk.radio(
                "ann", 1, rescue + network(desk.net.host(SERVER), "udp", "keep-alive = '600s'"), "--pcap", "ann.pcap");
        awaitMode(ann, "network");
        ann.send("call group rescue");
        assertThat(ann.await("error").text("message")).contains("403 Forbidden (120 not affiliated)");
        ann.send("call group fire");
        Desk.until("SIPp has both ACKs", () -> Files.exists(desk.folder.resolve("acknowledged-twice")));
        ann.send("quit");
        Desk.until("SIPp has the BYE of power-off", () -> Files.exists(desk.folder.resolve("released")));
        assertThat(dissect(ann))
                .containsSubsequence("INVITE", "ACK", "INVITE", "INVITE", "ACK", "ACK", "BYE", "REGISTER");
    }
}
