package io.talkaround.protocol.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.protocol.common.Octets;
import io.talkaround.protocol.media.sdp.KeyManagement;
import io.talkaround.protocol.media.sdp.NetworkSdp;
import io.talkaround.protocol.media.sdp.SessionDescription;
import java.io.IOException;
import java.util.List;

/** What is read is written, and has to read the same again. */
public final class SdpFuzzer {
    private SdpFuzzer() {}

    public static void fuzzerInitialize() throws IOException {
        for (String address : List.of("IP4 192.0.2.1", "IP6 ff02::1/3", "IP6 2001:db8::1")) {
            Corpus.add(List.of(("v=0\r\nc=IN " + address
                            + "\r\na=key-mgmt:mikey AQ==\r\nm=video 9 RTP/AVP 1\r\nm=audio 4000 RTP/SAVP 96 97\r\na=rtpmap:97 AMR-WB/16000/1\r\n"
                            + "a=fmtp:97 octet-align=1;mode-set=0,2\r\na=ptime:40\r\na=maxptime:240\r\nm=application 4002 udp MCPTT\r\n"
                            + "a=fmtp:MCPTT mc_queueing;mc_priority=5;mc_granted;mc_implicit_request;mc_ssrc=12;mc_floor_ssrc=13\r\n")
                    .getBytes(UTF_8)));
        }
    }

    public static void fuzzerTestOneInput(byte[] input) {
        Octets sdp = Octets.of(input);
        KeyManagement.find(sdp);
        // The limits of a format are read and never written, so the texts are compared.
        SessionDescription.parse(sdp)
                .map(SdpFuzzer::write)
                .ifPresent(
                        written -> assertThat(SessionDescription.parse(written).map(SdpFuzzer::write))
                                .contains(written));
        NetworkSdp.parse(sdp)
                .ifPresent(read -> assertThat(NetworkSdp.parse(read.write(1, 1)).map(NetworkSdp::speech))
                        .contains(read.speech()));
    }

    private static Octets write(SessionDescription session) {
        return session.write(session.media().address(), 1);
    }
}
