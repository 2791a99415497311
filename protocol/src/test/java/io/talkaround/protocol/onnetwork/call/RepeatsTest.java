package io.talkaround.protocol.onnetwork.call;

import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.protocol.floorbench.Wire;
import io.talkaround.protocol.networkbench.NetworkBench;
import io.talkaround.protocol.networkbench.ServerNotation;
import io.talkaround.protocol.onnetwork.signalling.Content;
import io.talkaround.protocol.onnetwork.signalling.Part;
import java.nio.ByteBuffer;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Through a server, frames are repeated and loss is reported only as far as both sides' SDP allows. */
class RepeatsTest {
    private final NetworkBench bench = NetworkBench.inService();

    private void serverSays(String lines) {
        bench.server.sdp = sdp -> sdp.replace("a=rtpmap", lines.replace("|", "\r\n") + "\r\na=rtpmap");
    }

    private static String sdpOf(Content message) {
        return message.body(Part.SDP).orElseThrow().text();
    }

    /** B talks, and three packets in ten do not come. */
    private void hearBadly() {
        bench.give("Taken B");
        for (int i = 0; i < 100; i++) {
            ByteBuffer packet = ByteBuffer.wrap(ServerNotation.speech("B"))
                    .putShort(2, (short) i)
                    .putInt(4, 320 * i);
            if (i % 10 < 7) bench.server.ports.get(0).receiver.onSpeech(packet);
            bench.waitMs(20);
        }
        bench.give("Idle");
    }

    /** Returns the octets of the last packet. */
    private int talk() {
        bench.give("press, Granted");
        for (int i = 0; i < 20; i++) bench.give("speaks, 20 ms");
        return bench.server.lastSpeechOctets;
    }

    /** One frame of mode 2 makes a packet of 45 octets, and 41 kbit/s leaves 74 beside IP and UDP. */
    @ParameterizedTest(name = "{0}")
    @CsvSource(delimiter = ',', textBlock = """
            # The server's offer,                 max-red, reports go to, least and most octets
            a=fmtp:97 max-red=220,                    180, 5001, 100, 167
            a=fmtp:97 max-red=220|a=rtcp:5555,        180, 5555, 100, 167
            a=fmtp:97 max-red=220|a=rtcp:5555 IN IP4 192.0.2.8, 180, 0, 100, 167
            a=fmtp:97 max-red=220|b=RR:0,             180,    0, 100, 167
            a=fmtp:97 max-red=220|b=AS:41,            180, 5001,  55,  74
            a=fmtp:97 max-red=220|a=maxptime:40,      180, 5001,  77,  78
            a=fmtp:97 max-red=20,                      20, 5001,  77,  78
            a=fmtp:97 max-red=0,                        0,    0,  45,  45
            a=ptime:20,                                 0,    0,  45,  45
            """)
    void anOfferIsAnsweredInKindAndObeyed(String offer, int maxRed, int reportPort, int least, int most) {
        serverSays(offer);
        bench.give("INVITE");
        assertThat(sdpOf(bench.server.lastResponse))
                .contains("max-red=" + maxRed + "\r\n", reportPort == 0 ? "b=RR:0" : "a=rtcp:6002");
        hearBadly();

        assertThat(Set.copyOf(bench.server.reportPorts)).isEqualTo(reportPort == 0 ? Set.of() : Set.of(reportPort));
        assertThat(talk()).isBetween(least, most);
    }

    @Test
    void theServersOwnReportStartsTheRepeats() {
        serverSays("a=fmtp:97 max-red=220");
        bench.give("INVITE");
        assertThat(talk()).isEqualTo(45);

        String report = "81c90007 00000001 %08x 50000010".formatted(bench.server.lastSpeechSsrc) + "00".repeat(16);
        bench.server.ports.get(0).receiver.onFloorControl(Wire.datagram(Wire.hex(report)));
        for (int i = 0; i < 20; i++) bench.give("speaks, 20 ms");
        assertThat(bench.server.lastSpeechOctets).isGreaterThan(100);
    }

    @Test
    void theRadioOffersRepeatsOnceTheLinkHasShownTheNeed() {
        serverSays("a=fmtp:97 max-red=220");
        bench.give("call, 200, release");
        assertThat(sdpOf(bench.server.lastRequest)).contains("max-red=0");
        hearBadly();
        assertThat(talk()).as("it has said that it would not repeat").isEqualTo(45);

        bench.give("release, Idle, BYE, call, 200");
        assertThat(sdpOf(bench.server.lastRequest)).contains("max-red=180", "b=AS:80", "a=rtcp:6002");
        assertThat(talk()).isGreaterThan(100);
    }
}
