package io.talkaround.protocol.media.sdp;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.protocol.common.Octets;
import io.talkaround.protocol.floorbench.Setup;
import io.talkaround.protocol.floorbench.Wire;
import java.net.InetSocketAddress;
import java.util.List;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NetworkSdpTest {
    private static final String OFFER = """
            v=0
            c=IN IP4 192.0.2.9
            m=video 4000 RTP/AVP 99
            m=application 5002 udp MCPTT
            c=IN IP4 192.0.2.10
            a=fmtp:MCPTT mc_queueing; mc_priority=5;mc_new;mc_ssrc=4294967295;mc_floor_ssrc=4294967296
            m=audio 5000 RTP/SAVP 0 96
            a=rtpmap:96 AMR-WB/16000
            a=fmtp:96 octet-align=1
            """;

    @Test
    void anOfferIsReadAndItsStreamsKeepTheirOrder() {
        NetworkSdp sdp = NetworkSdp.parse(Octets.of(OFFER)).orElseThrow();
        assertThat(sdp.speech()).isEqualTo(new InetSocketAddress(Setup.address("192.0.2.9"), 5000));
        assertThat(sdp.floor()).isEqualTo(new InetSocketAddress(Setup.address("192.0.2.10"), 5002));
        assertThat(sdp.parameters())
                .isEqualTo(new FloorParameters(true, 5, false, false, 4294967295L, FloorParameters.NO_SSRC));
        assertThat(sdp.write(1, 1).text().lines().filter(line -> line.startsWith("m=")))
                .containsExactly("m=video 0 RTP/AVP 99", "m=application 5002 udp MCPTT", "m=audio 5000 RTP/SAVP 96");
    }

    @ParameterizedTest
    @CsvSource({"5000, 0", "5000, 65536", "192.0.2.9, 239.1.1.1", "192.0.2.9, host.invalid", "AMR-WB, AMR"})
    void anOfferWithoutUsableSpeechIsRefused(String good, String bad) {
        assertThat(NetworkSdp.parse(Octets.of(OFFER.replace(good, bad)))).isEmpty();
    }

    @Provide
    Arbitrary<byte[]> damaged() {
        return Wire.damaged(List.of(OFFER.getBytes(UTF_8)));
    }

    @Property(tries = 1000, seed = "1")
    void whatIsAcceptedCanBeAnsweredInPlainLines(@ForAll("damaged") byte[] octets) {
        NetworkSdp.parse(Octets.of(octets)).ifPresent(sdp -> {
            assertThat(sdp.write(1, 1).text().split("\r\n")).allMatch(line -> line.matches("[a-z]=[ -~]+"));
            assertThat(NetworkSdp.parse(sdp.write(1, 1)).orElseThrow().format())
                    .usingRecursiveComparison()
                    .ignoringFields(
                            "limits.kbps", "limits.framesPerPacket", "limits.repeatMs") // each side states its own
                    .isEqualTo(sdp.format());
        });
    }
}
