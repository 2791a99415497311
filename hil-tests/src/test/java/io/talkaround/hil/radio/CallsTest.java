package io.talkaround.hil.radio;

import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.hil.Desk;
import io.talkaround.hil.DeskTest;
import io.talkaround.hil.MarkedSpeech;
import io.talkaround.hil.process.LoopbackNet;
import io.talkaround.hil.process.RadioEvent;
import io.talkaround.hil.process.RadioProcess;
import java.nio.file.Files;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Whole radios, through their MMI. */
class CallsTest extends DeskTest {
    @ParameterizedTest
    @CsvSource({"ff15::7a1, fd00::1, fd00::2", "ff02::7a1, fe80::1, fe80::2"})
    void groupAndPrivateCallsWorkOnIpv6(String group, String annAt, String bobAt) throws Exception {
        MarkedSpeech.write(desk, "said.wav", "");
        String plan = desk.net.codeplug("USER", 1).replace(desk.net.multicast(), group);
        desk.file(
                "ann.toml",
                plan.replace("USER", "ann").replace("\"lo\"", "'va'").replace(desk.net.host(1), annAt));
        desk.file(
                "bob.toml",
                plan.replace("USER", "bob").replace("\"lo\"", "'vb'").replace(desk.net.host(1), bobAt));
        String cable = "ip link set lo up; ip link add va up type veth peer name vb; ip link set vb up;"
                + " ip addr add " + annAt + "/64 dev va nodad; ip addr add " + bobAt + "/64 dev vb nodad;"
                + " until [ $(ip -6 route show table local type multicast | grep -vc linkdown) = 2 ] &&"
                + " ip link show va | grep -q 'state UP'; do sleep 0.1; done; exec \"$@\"";
        RadioProcess ann = desk.start(
                List.of("unshare", "-rn", "sh", "-ec", cable, "-"), "ann", "--mic", "said.wav", "--pcap", "air.pcap");
        ann.await("ready");
        List<String> beside = List.of(
                "nsenter",
                "-U",
                "-n",
                "--preserve-credentials",
                "-t",
                "" + ann.process().pid());
        RadioProcess bob = desk.start(beside, "bob", "--speaker", "bob.wav");
        bob.await("ready");

        say(ann, "ptt down");
        bob.await("talker-released");
        ann.send("call private sip:bob@example.org");
        assertThat(bob.await("call-started").text("peer")).isEqualTo("sip:ann@example.org");
        bob.await("floor-taken");

        assertThat(List.of(ann.stop(), bob.stop())).containsOnly(0);
        MarkedSpeech.assertHeardIn(desk, "bob.wav");
        assertThat(desk.shell(
                                "tshark -r air.pcap -o udp.check_checksum:TRUE -T fields -e ipv6.version -e udp.checksum.status")
                        .lines())
                .containsOnly("6\t1");
    }

    @Test
    void replayPlaysTheLastBurstAgain() throws Exception {
        MarkedSpeech.write(desk, "said.wav", "");
        RadioProcess ann = desk.radio("ann", 1, "", "--mic", "said.wav");
        RadioProcess bob = desk.radio("bob", 2, "", "--speaker", "bob.wav");
        bob.send("replay");
        assertThat(bob.await("error").text("message")).contains("Nothing has been heard");
        say(ann, "ptt down");
        bob.await("talker-released");
        Thread.sleep(1500);

        bob.send("replay");
        Thread.sleep(MarkedSpeech.LENGTH_MS + 1000);
        assertThat(bob.stop()).isZero();

        desk.shell("sox bob.wav again.wav reverse trim 0 4.2 reverse"); // too little to hold the first playing
        MarkedSpeech.assertHeardIn(desk, "again.wav");
    }

    @Test
    void anAlertSurvivesAPowerCutAndItsCancellationDoesToo() throws Exception {
        RadioProcess ann = desk.radio("ann", 1, "", "--state", "state");
        ann.send("alert on");
        ann.await("alert");
        Desk.until("the alert is on disk", () -> Files.exists(desk.folder.resolve("state/alerts")));
        ann.close();

        RadioProcess bob = desk.radio("bob", 2, "");
        ann = desk.radio("ann", 1, "", "--state", "state");
        assertThat(bob.await("alert").text("user")).isEqualTo("sip:ann@example.org");
        assertThat(bob.status().text("emergencies")).contains("sip:ann@example.org");
        ann.send("alert off");
        bob.await("alert-cancelled");
        ann.stop();

        assertThat(desk.radio("ann", 1, "", "--state", "state").status().text("alerts"))
                .isEqualTo("[]");
    }

    @ParameterizedTest
    @ValueSource(strings = {"quit", "end of input", "SIGTERM"})
    void switchingOffInMidBurstFreesTheFloorAndLeavesAValidRecording(String how) throws Exception {
        RadioProcess ann = desk.radio("ann", 1, "", "--speaker", "ann.wav");
        RadioProcess bob = desk.radio("bob", 2, "");
        ann.send("ptt down");
        bob.await("floor-taken");

        switch (how) {
            case "quit" -> ann.send("quit");
            case "SIGTERM" -> ann.process().toHandle().destroy();
            default -> ann.process().getOutputStream().close();
        }

        assertThat(ann.awaitExit()).isZero();
        bob.await("talker-released");
        assertThat(desk.shell("soxi ann.wav")).contains("Channels       : 1", "16000", "16-bit");
        assertThat(ann.events()).allMatch(event -> event.members().get("t") instanceof Number);
    }

    @Test
    void junkIsCountedAndChangesNothing() throws Exception {
        RadioProcess ann = desk.radio("ann", 1, "");
        for (int port : List.of(8809, LoopbackNet.SPEECH_PORT, LoopbackNet.FLOOR_PORT)) {
            desk.sendToGroup(port, new byte[0]);
            desk.sendToGroup(port, new byte[] {2, 0, 1});
            desk.sendToGroup(port, new byte[65_000]);
        }

        for (String kind : List.of("call-control", "speech", "floor-control")) {
            Desk.until(kind + " is counted", () -> ann.status().number("counters", "malformed-" + kind) == 3);
        }
        assertThat(ann.events()).extracting(RadioEvent::name).containsOnly("ready", "service", "status");
    }

    private static void say(RadioProcess radio, String command) throws Exception {
        radio.send(command);
        radio.await("floor-granted");
        Thread.sleep(MarkedSpeech.LENGTH_MS);
        radio.send("ptt up");
    }
}
