package io.talkaround.hil.scenario;

import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.hil.result.Arrow;
import io.talkaround.hil.virtual.Datagram;
import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.common.Octets;
import io.talkaround.protocol.offnetwork.monp.MonpMessage;
import io.talkaround.protocol.offnetwork.monp.MonpWriter;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.List;

/** Radios in a scenario, and an X that sends them what no radio of ours would. */
final class Stranger {
    static final McpttId X = Cast.id("X");
    static final McpttId FIRE = Cast.id("fire");
    static final long START = Air.START_UTC_SECONDS;
    static final Octets GROUP_SDP = sdp("239.255.10.1", 40000);
    static final Octets PRIVATE_SDP = sdp("192.0.2.5", 9000);

    private final Player player;

    Stranger(String setUp) {
        player = new Player(Scenario.linesOf("radios A\n" + setUp));
    }

    static Octets sdp(String address, int port) {
        return Octets.of(String.join(
                "\r\n",
                "v=0",
                "o=- 1 1 IN IP4 192.0.2.5",
                "s=-",
                "c=IN IP4 " + address,
                "t=0 0",
                "m=audio " + port + " RTP/AVP 97",
                "a=rtpmap:97 AMR-WB/16000",
                "m=application " + (port + 2) + " udp MCPTT",
                ""));
    }

    Station radio() {
        return player.air().station("A");
    }

    /** Plays one row for radio A, from its event on. */
    void expect(String row) {
        player.play(Scenario.linesOf("1 | A | " + row));
        assertThat(player.result().firstFailure()).isEmpty();
    }

    /** Radio A receives the message; the rest of the row says what must come of it. */
    void sends(MonpMessage message, String statesAndConsequences) {
        Datagram datagram = datagram(new MonpWriter().write(message));
        player.air().carry("X", datagram);
        expect("receives " + Output.of(datagram).name() + " | " + statesAndConsequences);
    }

    /** Radio A receives the message, and nothing is judged. */
    void slipsIn(MonpMessage message) {
        radio().radio.receive(datagram(new MonpWriter().write(message)));
    }

    static Datagram datagram(ByteBuffer payload) {
        return new Datagram(
                Datagram.Channel.CALL_CONTROL,
                Cast.address("X"),
                new InetSocketAddress(Cast.address("A"), MonpMessage.PORT),
                payload);
    }

    long counted(String what) {
        return radio().client().counters().get(what);
    }

    /** Where radio A's last packet went. */
    String lastDestination() {
        List<Arrow> trace = player.air().trace();
        return trace.get(trace.size() - 1).packet().to().toString();
    }
}
