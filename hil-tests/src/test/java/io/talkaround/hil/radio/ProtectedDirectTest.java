package io.talkaround.hil.radio;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.firmware.keys.lab.LabDomain;
import io.talkaround.hil.Desk;
import io.talkaround.hil.DeskTest;
import io.talkaround.hil.MarkedSpeech;
import io.talkaround.hil.process.LoopbackNet;
import io.talkaround.hil.process.RadioEvent;
import io.talkaround.hil.process.RadioProcess;
import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.security.keys.Derivations;
import io.talkaround.protocol.security.keys.TrafficKey;
import java.io.DataOutputStream;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Whole radios with keys and no server. */
class ProtectedDirectTest extends DeskTest {
    private static final McpttId FIRE = McpttId.of(LoopbackNet.idOf("fire"));
    private static final String SRTP = "protection = 'srtp'\n";

    private final LabDomain lab = LabDomain.create();

    private String key(LabDomain domain, String user) throws Exception {
        domain.keyRadio(desk.folder.resolve(user), McpttId.of(LoopbackNet.idOf(user)), List.of(FIRE));
        return user;
    }

    private List<byte[]> captured(String pcap, int port) throws Exception {
        return desk.shell("tshark -r " + pcap + " -Y 'udp.dstport == " + port + " && ip.src == " + desk.net.host(1)
                        + "' -T fields -e udp.payload")
                .lines()
                .map(HexFormat.of()::parseHex)
                .toList();
    }

    private static long count(RadioProcess radio, String counter) throws IOException {
        return radio.status().number("counters", counter);
    }

    private void talk(String pcap) throws Exception {
        RadioProcess ann = desk.radio(
                "ann", 1, SRTP + "[speech]\noctet-align = true", "--state", "ann", "--mic", "said.wav", "--pcap", pcap);
        ann.send("ptt down");
        ann.await("floor-granted");
        Thread.sleep(MarkedSpeech.LENGTH_MS);
        assertThat(ann.stop()).isZero();
    }

    @Test
    void aGroupCallIsHeardByThoseWithTheKeyAndByGstreamerAndCannotBeReplayed() throws Exception {
        MarkedSpeech.write(desk, "said.wav", "");
        key(lab, "ann");
        key(lab, "bob");
        RadioProcess bob = desk.radio("bob", 2, SRTP, "--state", "bob", "--speaker", "bob.wav");
        RadioProcess keyless = desk.radio("cat", 3, SRTP), clear = desk.radio("dan", 4, "");
        talk("first.pcap");
        assertThat(bob.await("call-started").toString()).contains("protected=true");
        bob.await("floor-idle");
        assertThat(keyless.await("fault").text("message")).contains("There is no key for sip:fire@example.org");
        assertThat(clear.await("fault").text("message")).contains("It is protected");
        keyless.send("ptt down");
        assertThat(keyless.await("error").text("message")).contains("There is no key", "--state");
        assertThat(List.of(
                        count(keyless, "playout-played"),
                        count(keyless, "packets-sent"),
                        count(clear, "playout-played")))
                .containsOnly(0L);
        keyless.close();
        clear.close();

        List<byte[]> speech = captured("first.pcap", LoopbackNet.SPEECH_PORT),
                floor = captured("first.pcap", LoopbackNet.FLOOR_PORT);
        int told = bob.events().size();
        desk.sendToGroup(LoopbackNet.SPEECH_PORT, speech.get(speech.size() - 1));
        desk.sendToGroup(LoopbackNet.FLOOR_PORT, floor.get(0));
        desk.sendToGroup(LoopbackNet.SPEECH_PORT, Arrays.copyOf(speech.get(0), speech.get(0).length - 28));
        desk.sendToGroup(LoopbackNet.FLOOR_PORT, HexFormat.of().parseHex("82cc0002000000014d435054"));
        Desk.until(
                "all four are dropped",
                () -> count(bob, "replayed-media") == 2 && count(bob, "unauthentic-media") == 2);
        assertThat(bob.events().stream().skip(told).map(RadioEvent::name)).isSubsetOf("status", "fault");
        assertThat(bob.stop()).isZero();
        MarkedSpeech.assertHeardIn(desk, "bob.wav");

        decryptWithGstreamer(speech);
        MarkedSpeech.assertHeardIn(desk, "decoded.wav");

        talk("second.pcap");
        byte[] lastBefore = floor.get(floor.size() - 1);
        assertThat(wordFromEnd(captured("second.pcap", LoopbackNet.FLOOR_PORT).get(0), 12))
                .isGreaterThan(wordFromEnd(lastBefore, 12));
        assertThat(wordFromEnd(captured("second.pcap", LoopbackNet.SPEECH_PORT).get(0), 4))
                .isGreaterThan(wordFromEnd(speech.get(speech.size() - 1), 4));
    }

    private static int wordFromEnd(byte[] packet, int octets) {
        return ByteBuffer.wrap(packet).getInt(packet.length - octets);
    }

    /** srtpdec knows nothing of RFC 4771, so it is told the rollover counter, and gets the packets without it. */
    private void decryptWithGstreamer(List<byte[]> packets) throws Exception {
        try (DataOutputStream framed =
                new DataOutputStream(Files.newOutputStream(desk.folder.resolve("speech.srtp")))) {
            for (byte[] packet : packets) {
                framed.writeShort(packet.length - 4); // RFC 4571
                framed.write(packet, 0, packet.length - 4);
            }
        }
        TrafficKey gmk = lab.groupKey(FIRE);
        int gukId = Derivations.gukId(gmk, LoopbackNet.idOf("ann"));
        HexFormat hex = HexFormat.of();
        desk.shell(
                "gst-launch-1.0 -q filesrc location=speech.srtp ! 'application/x-srtp-stream,media=audio,clock-rate=16000,encoding-name=AMR-WB,"
                        + "encoding-params=(string)1,octet-align=(string)1,payload=97,srtp-cipher=aes-128-gcm,srtp-auth=null,srtcp-cipher=aes-128-gcm,srtcp-auth=null"
                        + ",ssrc=(uint)"
                        + Integer.toUnsignedString(
                                ByteBuffer.wrap(packets.get(0)).getInt(8))
                        + ",roc=(uint)" + wordFromEnd(packets.get(0), 4)
                        + ",mki=(buffer)" + gmk.name() + hex.toHexDigits(gukId)
                        + ",srtp-key=(buffer)"
                        + hex.formatHex(Derivations.srtpMasterKey(gmk, Derivations.CS_GROUP, gukId))
                        + hex.formatHex(Derivations.srtpMasterSalt(gmk, Derivations.CS_GROUP, gukId))
                        + "' ! rtpstreamdepay ! srtpdec ! rtpamrdepay ! amrwbdec ! wavenc ! filesink location=decoded.wav");
    }

    @Test
    void anAnnouncementCannotMoveAProtectedCallOntoClearPorts() throws Exception {
        key(lab, "bob");
        String open = "[[group]]\nname = 'open'\nid = 'sip:open@example.org'\nmulticast = '" + desk.net.multicast()
                + "'\nspeech-port = 21000\nfloor-port = 21002\n";
        RadioProcess bob = desk.radio("bob", 2, SRTP + open, "--state", "bob");
        desk.sendToGroup(
                8809,
                GstreamerTest.announcement("v=0\nc=IN IP4 " + desk.net.multicast()
                        + "\nm=audio 21000 RTP/AVP 97\na=rtpmap:97 AMR-WB/16000\nm=application 21002 udp MCPTT\n"));
        assertThat(bob.await("fault").text("message")).contains("ports of a group with other keys");
        assertThat(bob.await("call-ended").toString()).contains("media failure");
    }

    private String privateCalls(String protection) {
        return "members = [{ id = '" + LoopbackNet.idOf("bob") + "', address = '" + desk.net.host(2)
                + "' }]\n[private]\nprotection = '" + protection + "'\n";
    }

    @Test
    void aPrivateCallBringsItsKeyAndOneWithoutAGoodKeyNeverRings() throws Exception {
        MarkedSpeech.write(desk, "said.wav", "");
        key(lab, "ann");
        key(lab, "bob");
        key(LabDomain.create(), "eve");
        RadioProcess bob = desk.radio(
                "bob", 2, "[private]\n" + SRTP, "--state", "bob", "--speaker", "bob.wav", "--mic", "said.wav");
        for (String protection : List.of("srtp", "none")) {
            RadioProcess eve = desk.radio("eve", 5, privateCalls(protection), "--state", "eve");
            eve.send("call private " + LoopbackNet.idOf("bob"));
            assertThat(eve.await("call-ended").toString()).contains("security failure");
            assertThat(bob.await("fault").text("message"))
                    .startsWith("A private call from sip:eve@example.org is refused.");
            eve.close();
        }
        assertThat(bob.events()).extracting(RadioEvent::name).doesNotContain("call-incoming");

        RadioProcess ann =
                desk.radio("ann", 1, privateCalls("srtp"), "--state", "ann", "--mic", "said.wav", "--pcap", "ann.pcap");
        ann.send("call private " + LoopbackNet.idOf("bob"));
        assertThat(bob.await("call-incoming").toString()).contains("protected=true");
        ann.await("floor-granted");
        Thread.sleep(MarkedSpeech.LENGTH_MS);
        ann.send("ptt up");
        bob.await("floor-idle");
        bob.send("ptt down");
        Desk.until("the callee is heard", () -> count(ann, "playout-played") > 20);
        bob.send("keys wipe");
        assertThat(bob.await("fault").text("message")).startsWith("Nothing is being sent.");
        assertThat(ann.stop() + bob.stop()).isZero();
        MarkedSpeech.assertHeardIn(desk, "bob.wav");
        RadioProcess restarted = desk.radio("bob", 2, "[private]\n" + SRTP, "--state", key(lab, "bob"));
        byte[] request = captured("ann.pcap", 8809).get(0);
        try (DatagramSocket stranger = new DatagramSocket(new InetSocketAddress(desk.net.host(250), 0))) {
            stranger.send(new DatagramPacket(request, request.length, new InetSocketAddress(desk.net.host(2), 8809)));
        }
        assertThat(restarted.await("fault").text("message")).contains("is a replay");
        assertThat(Files.readString(desk.folder.resolve("ann.pcap"), ISO_8859_1))
                .contains("a=key-mgmt:mikey ", "RTP/SAVP");
        assertThat(desk.shell("tshark -r ann.pcap -Y 'udp.payload[8:4] == \"MCPT\"'"))
                .isEmpty();
    }

    @Test
    void aPrivateCallBesideProtectedGroupsSaysThatItIsInClearAndKeysThatRunOutAreAnnounced() throws Exception {
        lab.renew(FIRE, 0, Instant.now().plus(Duration.ofDays(29)).getEpochSecond(), 0);
        RadioProcess bob = desk.radio("bob", 2, SRTP, "--state", key(lab, "bob"));
        RadioProcess ann = desk.radio("ann", 1, SRTP + privateCalls("none"), "--state", key(lab, "ann"));
        assertThat(bob.await("keys-expiring").text("message")).contains("key of group fire will run out");
        ann.send("call private " + LoopbackNet.idOf("bob"));
        assertThat(List.of(bob.await("call-incoming"), ann.await("call-started"), ann.status()))
                .allSatisfy(event -> assertThat(event.toString()).contains("protected=false"));

        desk.file("twin.toml", desk.net.codeplug("ann", 3).replace("sip:fire", "sip:Fire"));
        Desk.Outcome check = desk.talkaround("codeplug", "check", "ann.toml", "twin.toml");
        assertThat(check.status()).isZero();
        assertThat(check.err().lines())
                .satisfiesExactly(
                        line -> assertThat(line)
                                .startsWith("ann.toml: warning:")
                                .contains("private calls are in clear"),
                        line -> assertThat(line).contains("ann.toml has the same ID"),
                        line -> assertThat(line).contains("sip:Fire@example.org differs only in letter case"));
    }
}
