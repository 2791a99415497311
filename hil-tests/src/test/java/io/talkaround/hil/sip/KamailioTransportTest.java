package io.talkaround.hil.sip;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.talkaround.hil.Desk;
import io.talkaround.hil.process.RadioProcess;
import java.io.IOException;
import java.net.BindException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.net.SocketTimeoutException;
import java.nio.file.Files;
import java.time.Duration;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

/** Whom the radio takes SIP from, and how it finds Kamailio again after a loss. */
class KamailioTransportTest extends OutsideServers {
    @Test
    void aServerThatFallsSilentIsReportedAndFoundAgain() throws Exception {
        Process server = kamailio("", SERVER, "MD5");
        RadioProcess ann = desk.radio(
                "ann",
                1,
                network(
                        desk.net.host(SERVER),
                        "tcp",
                        "keep-alive = '300ms'\nanswer-within = '1500ms'\nport = 5070\naddress = '" + desk.net.host(1)
                                + "'"));
        awaitMode(ann, "network");
        String all = server.descendants().map(child -> " " + child.pid()).collect(Collectors.joining());
        desk.shell("kill -STOP" + all);
        assertThat(ann.await("fault").text("message")).contains("does not answer");
        awaitMode(ann, "direct");
        desk.shell("kill -CONT" + all);
        awaitMode(ann, "network");
    }

    @Test
    void anIcmpRefusalIsALoss() throws Exception {
        Process server = kamailio("", SERVER, "MD5");
        RadioProcess ann = desk.radio("ann", 1, network(desk.net.host(SERVER), "udp", "keep-alive = '300ms'"));
        awaitMode(ann, "network");
        stop(server);
        assertThat(ann.await("fault").text("message")).contains("Nothing listens");
        awaitMode(ann, "direct");
    }

    @Test
    void aDatagramFromAnotherPortOfTheServerIsAnsweredWhereItsViaSays() throws Exception {
        kamailio("", SERVER, "MD5");
        RadioProcess ann = desk.radio(
                "ann", 1, network(desk.net.host(SERVER), "udp", "port = 5070\naddress = '" + desk.net.host(1) + "'"));
        awaitMode(ann, "network");
        InetSocketAddress radio = new InetSocketAddress(desk.net.host(1), 5070);
        try (DatagramSocket stranger = new DatagramSocket(new InetSocketAddress(desk.net.host(FAR_END), 0));
                DatagramSocket sender = new DatagramSocket(new InetSocketAddress(desk.net.host(SERVER), 0));
                DatagramSocket named = new DatagramSocket(new InetSocketAddress(desk.net.host(SERVER), 0))) {
            String via = "a:" + named.getLocalPort();
            sendOptions(stranger, radio, "a:" + stranger.getLocalPort(), "stranger");
            sendOptions(sender, radio, via, "plain");
            sendOptions(sender, radio, via + ";rport", "symmetric");
            assertThat(receive(named)).startsWith("SIP/2.0 200").contains("plain");
            assertThat(receive(sender)).startsWith("SIP/2.0 200").contains("symmetric");
            stranger.setSoTimeout(1);
            assertThatThrownBy(() -> stranger.receive(new DatagramPacket(new byte[1], 1)))
                    .isInstanceOf(SocketTimeoutException.class);
        }
        try (DatagramSocket rival = new DatagramSocket(null)) {
            rival.setReuseAddress(true);
            assertThatThrownBy(() -> rival.bind(radio)).isInstanceOf(BindException.class);
        }
        assertThat(ann.stop()).isZero();
    }

    private static void sendOptions(DatagramSocket from, InetSocketAddress to, String via, String callId)
            throws IOException {
        byte[] request = ("OPTIONS sip:ann@example.org SIP/2.0\r\nv: SIP/2.0/UDP " + via + ";branch=z9hG4bK" + callId
                        + "\r\nf: <sip:a@b>;tag=1\r\nt: <sip:ann@example.org>\r\ni: " + callId
                        + "\r\nCSeq: 1 OPTIONS\r\n\r\n")
                .getBytes(UTF_8);
        from.send(new DatagramPacket(request, request.length, to));
    }

    private static String receive(DatagramSocket socket) throws IOException {
        DatagramPacket packet = new DatagramPacket(new byte[2000], 2000);
        socket.setSoTimeout(30_000);
        socket.receive(packet);
        return new String(packet.getData(), 0, packet.getLength(), UTF_8);
    }

    @Test
    void aConnectionToTheContactIsTakenFromTheServerOnly() throws Exception {
        kamailio("", SERVER, "MD5");
        RadioProcess ann = desk.radio(
                "ann", 1, network(desk.net.host(SERVER), "tcp", "port = 5070\naddress = '" + desk.net.host(1) + "'"));
        awaitMode(ann, "network");
        desk.file("options", """
                rubbish
                OPTIONS sip:ann@example.org SIP/2.0
                v: SIP/2.0/TCP a;branch=z9hG4bK1
                f: <sip:a@b>;tag=1
                t: <sip:ann@example.org>
                i: 1
                CSeq: 1 OPTIONS
                l: 0

                """.replace("\n", "\r\n"));
        String ask = "socat -t 30 - TCP:" + desk.net.host(1) + ":5070,bind=%s <options || true";
        assertThat(desk.shell(ask.formatted(desk.net.host(FAR_END)))).isEmpty();
        assertThat(desk.shell(ask.formatted(desk.net.host(SERVER)))).startsWith("SIP/2.0 200");
        assertThat(ann.status().number("counters", "sip-malformed")).isOne();
    }

    @Test
    void aNewOwnAddressAndANewAddressForTheNameAreFollowedAndAHangingLookUpHoldsUpNothing() throws Exception {
        desk.shell("mkfifo hosts");
        desk.file("ann.toml", desk.net.codeplug("ann", 1) + network("sip.test", "tcp", ""));
        RadioProcess ann = desk.start(
                List.of(
                        "unshare",
                        "-rn",
                        "sh",
                        "-c",
                        "ip link set lo up; JAVA_TOOL_OPTIONS=-Djdk.net.hosts.file=hosts exec \"$@\"",
                        "-"),
                "ann",
                "--pcap",
                "ann.pcap");
        awaitMode(ann, "direct");
        ann.send("call group fire");
        Desk.until(
                "the worker writes while the look-up hangs", () -> Files.size(desk.folder.resolve("ann.pcap")) > 100);

        String inside =
                "nsenter -U -n --preserve-credentials -t " + ann.process().pid();
        String moveTo = inside + " ip address add OWN/32 dev lo; " + inside + " ip route replace local "
                + desk.net.host(SERVER) + " dev lo src OWN table local;";
        desk.shell(moveTo.replace("OWN", "192.0.2.7"));
        Process first = kamailio(inside, SERVER, "MD5");
        desk.shell("echo " + desk.net.host(SERVER) + " sip.test >new; exec 3>hosts; mv new hosts; cat hosts >&3");
        awaitLog("published: presence from 192.0.2.7");
        desk.shell(moveTo.replace("OWN", "192.0.2.8") + inside + " ip address del 192.0.2.7/32 dev lo");
        awaitLog("published: presence from 192.0.2.8");

        kamailio(inside, FAR_END, "MD5");
        desk.file("hosts", desk.net.host(FAR_END) + " sip.test\n");
        long stoppedNs = System.nanoTime();
        stop(first);
        awaitLog("published: presence from 127.0.0.1");
        assertThat(Duration.ofNanos(System.nanoTime() - stoppedNs))
                .as("sooner than the JVM's cache would allow")
                .isLessThan(Duration.ofSeconds(20));
        Desk.until("ann is in service", () -> ann.status().text("mode").equals("network"));
    }
}
