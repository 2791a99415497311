package io.talkaround.protocol.offnetwork.privatecall;

import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.protocol.common.CallType;
import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.common.Octets;
import io.talkaround.protocol.floorbench.Setup;
import io.talkaround.protocol.host.MediaReceiver;
import io.talkaround.protocol.networkbench.NetworkBench;
import io.talkaround.protocol.networkbench.ServerNotation;
import io.talkaround.protocol.offnetwork.monp.MonpMessage;
import io.talkaround.protocol.offnetwork.monp.MonpReader;
import io.talkaround.protocol.offnetwork.monp.MonpWriter;
import java.nio.ByteBuffer;
import java.util.List;
import org.junit.jupiter.api.Test;

/** RFC 3264 and RFC 4867 8 in a direct private call between radio A and user B. */
class DialogueTest {
    private static final McpttId A = McpttId.of("sip:a@x.org");
    private static final McpttId B = McpttId.of("sip:b@x.org");
    private static final String SDP =
            "v=0\nc=IN IP4 192.0.2.2\nt=7 0\nm=application 8812 udp MCPTT\nm=video 9 RTP/AVP 31\nm=audio 8810 RTP/AVP 97\n";
    private static final String MAP = "a=rtpmap:97 AMR-WB/16000\n";

    private final NetworkBench bench = NetworkBench.switchedOn();

    private void receive(MonpMessage message) {
        bench.direct.onCallControl(new MonpWriter().write(message), Setup.address("192.0.2.2"));
    }

    private <T> T lastSent(Class<T> kind) {
        return bench.directLink.datagrams.stream()
                .filter(datagram -> datagram.to().getPort() == 8809)
                .flatMap(datagram -> MonpReader.read(datagram.bytes().duplicate()).stream())
                .filter(kind::isInstance)
                .map(kind::cast)
                .reduce((earlier, later) -> later)
                .orElseThrow();
    }

    private List<Integer> modes() {
        return bench.directLink.datagrams.stream()
                .filter(datagram -> datagram.to().getPort() == 8810)
                .map(datagram -> (datagram.bytes().getShort(12) >> 7) & 0x0F)
                .toList();
    }

    private void callAndGet(String answer) {
        bench.give("B alerts directly, private, speaks"); // which shows where B is
        receive(new MonpMessage.PrivateAccept(
                lastSent(MonpMessage.SetupRequest.class).callId(), A, B, Octets.of(answer)));
        bench.give("speaks");
    }

    private List<String> answerTo(CallType type, String offer) {
        receive(new MonpMessage.SetupRequest(3, B, A, false, type, Octets.of(offer), null));
        receive(new MonpMessage.PrivateSignal(3, B, A, MonpMessage.PrivateSignal.Kind.ACCEPT_ACK));
        return lastSent(MonpMessage.PrivateAccept.class)
                .sdpAnswer()
                .text()
                .lines()
                .toList();
    }

    @Test
    void anAnswerNeedsNoRtpmapAndItsModeSetHoldsFromTheFirstFrame() {
        callAndGet(SDP + "a=fmtp:97 mode-set=0,1\n");
        assertThat(modes()).containsExactly(1, 1);
    }

    @Test
    void aModeRequestIsObeyed() {
        callAndGet(SDP + MAP);
        MediaReceiver ports = bench.directLink.listening.entrySet().stream()
                .filter(each -> !each.getKey().address().isMulticastAddress())
                .findFirst()
                .orElseThrow()
                .getValue();
        ports.onSpeech(ByteBuffer.wrap(ServerNotation.speech("B")).putShort(12, (short) 0x0040));
        ports.onDrained();
        bench.give("speaks");
        assertThat(modes()).containsExactly(2, 2, 0);
    }

    @Test
    void anAnswerThatTakesNoSpeechShutsTheMicrophone() {
        callAndGet(SDP + MAP + "a=sendonly\n");
        assertThat(modes()).isEmpty();
        assertThat(bench.microphoneOpen).isFalse();
        assertThat(bench.user).contains("started A", "denied 5").doesNotContain("granted");
    }

    @Test
    void theAnswersFollowTheOffers() {
        assertThat(answerTo(CallType.BASIC, SDP + MAP + "a=sendonly\n"))
                .containsSubsequence(
                        "o=- 3 1 IN IP4 192.0.2.1",
                        "t=7 0",
                        "m=application 8812 udp MCPTT",
                        "m=video 0 RTP/AVP 31",
                        "m=audio 8810 RTP/AVP 97",
                        "a=recvonly");
        assertThat(bench.give("press, speaks").user).endsWith("denied 5");
        assertThat(bench.microphoneOpen).isFalse();
        assertThat(answerTo(CallType.EMERGENCY, SDP + MAP))
                .contains("o=- 3 2 IN IP4 192.0.2.1")
                .doesNotContain("a=recvonly");
        assertThat(answerTo(CallType.EMERGENCY, SDP + MAP)).contains("o=- 3 2 IN IP4 192.0.2.1");
        assertThat(bench.give("release, press").microphoneOpen).isTrue();
    }
}
