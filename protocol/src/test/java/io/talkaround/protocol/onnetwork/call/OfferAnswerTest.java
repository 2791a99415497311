package io.talkaround.protocol.onnetwork.call;

import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.protocol.networkbench.NetworkBench;
import io.talkaround.protocol.onnetwork.signalling.Content;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** RFC 3264, and RFC 4028 7.4. */
class OfferAnswerTest {
    private final NetworkBench bench = NetworkBench.inService();

    /** A semicolon in {@code to} stands for a line break. */
    private void change(String from, String to) {
        bench.server.sdp = sdp -> sdp.replace(from, to.replace(";", "\r\n"));
    }

    private static List<String> lines(Content message, String pattern) {
        return message.body("application/sdp")
                .orElseThrow()
                .text()
                .lines()
                .filter(line -> line.matches(pattern))
                .toList();
    }

    private static String version(Content message) {
        return lines(message, "o=.*").get(0).split(" ", -1)[2];
    }

    @Test
    void anAnswerWithoutRtpmapKeepsTheMappingOfTheOffer() {
        change("a=rtpmap:97 AMR-WB/16000\r\n", "");
        bench.after("press").expectRow("200 granted, speaks, re-INVITE | RTP, 200 | started A, granted | HP mic");
    }

    @Test
    void itsPackingHoldsToo() {
        change("16000", "16000;a=fmtp:97 octet-align=1");
        bench.give("INVITE");
        change("a=rtpmap:97 AMR-WB/16000\r\n", "");
        assertThat(lines(bench.give("re-INVITE").server.lastResponse, "a=fmtp:97 .*"))
                .singleElement()
                .asString()
                .contains("octet-align=1");
    }

    @ParameterizedTest
    @CsvSource({"5000, 0", "97, 0", "RTP/AVP 97, RTP/AVP 98", "16000, 16000;a=fmtp:97 crc=1"})
    void anAnswerWithNoSpeechEndsTheCall(String from, String to) {
        bench.server.sdp = sdp ->
                sdp.replace(from, to.replace(";", "\r\n")).replace("rtpmap:0 AMR-WB/16000", "rtpmap:0 PCMU/8000");
        bench.after("press").expectRow("200 granted | BYE | fault, ended |");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            16000 | 16000;a=sendonly | a=recvonly            | plays B
            16000 | 16000;a=inactive | a=inactive            |
            t=0 0 | t=0 0;a=sendonly | a=recvonly a=recvonly | plays B
            t=0 0 | t=0 0;a=inactive | a=inactive a=inactive |
            16000 | 16000;b=AS:0     | a=recvonly            | plays B
            """)
    void aHoldIsAnsweredAndShutsTheMicrophone(String from, String to, String answered, String heard) {
        bench.after("press, 200 granted");
        change(from, to);
        bench.expectRow("re-INVITE, speaks | Release, 200 | revoked 255 | PL");
        assertThat(lines(bench.server.lastResponse, "a=[a-z]+")).containsExactly(answered.split(" "));
        bench.expectRow("release, Idle, press, speaks | | idle, denied 5 | NP");
        bench.expectRow("release, RTP B | | " + (heard == null ? "" : heard) + " | NP");
        change(from, from);
        bench.after("re-INVITE, Idle").expectRow("press, Granted, speaks | Request, RTP | granted | HP mic");
    }

    @Test
    void aStreamsOwnDirectionOverridesThatOfTheSession() {
        bench.server.sdp = sdp -> sdp.replace("t=0 0", "t=0 0\r\na=inactive").replace("16000", "16000\r\na=recvonly");
        bench.expectRow(
                "INVITE, RTP B, press, Granted, speaks | 200, Request, RTP | incoming B, started B, granted | HP mic");
        assertThat(lines(bench.server.lastResponse, "a=[a-z]+")).containsExactly("a=sendonly", "a=inactive");
    }

    @Test
    void aGrantInAnAnswerThatTakesNoSpeechIsGivenBack() {
        change("16000", "16000;a=sendonly");
        bench.after("press, speaks").expectRow("200 granted | Release | started A, denied 5 | PL");
        assertThat(lines(bench.give("refresh").server.lastRequest, "a=[a-z]+")).isEmpty();
    }

    @Test
    void nothingIsSentToTheZeroAddress() {
        bench.after("press, 200 granted");
        change("c=IN IP4 192.0.2.9", "c=IN IP4 0.0.0.0");
        bench.expectRow("re-INVITE, speaks, 20000 ms, RTP B | 200 | revoked 255, plays B | NP");
        assertThat(bench.server.keepAlives).isZero();
    }

    @Test
    void aCallMayBeginAtTheZeroAddress() {
        change("c=IN IP4 192.0.2.9", "c=IN IP4 0.0.0.0");
        bench.expectRow("INVITE, press, release | 200 | incoming B, started B, denied 5 | NP");
        change("s=-", "s=-");
        bench.expectRow("re-INVITE, press, Granted, speaks | 200, Request, RTP | granted | HP mic");
    }

    @Test
    void speechThatIsTakenAwayIsAnsweredWithPortZero() {
        bench.after("press, 200 granted");
        change("5000", "0");
        bench.expectRow("re-INVITE, speaks | Release, 200 | revoked 255 | PL");
        assertThat(lines(bench.server.lastResponse, "m=.*"))
                .containsExactly("m=audio 0 RTP/AVP 97", "m=application 6002 udp MCPTT");
    }

    @Test
    void anAnswerKeepsTheTimeAndTheStreamsAndTakesOneFormat() {
        change(
                "t=0 0\r\nm=audio 5000 RTP/AVP 97",
                "t=5 0;m=image 9 udptl t38;m=audio 7 RTP/AVP 0;m=audio 5000/1 RTP/AVP 96 97 98;a=rtpmap:96 AMR-WB/16000/2;a=rtpmap:98 AMR-WB/16000");
        assertThat(lines(bench.give("INVITE").server.lastResponse, "[tm]=.*"))
                .containsExactly(
                        "t=5 0",
                        "m=image 0 udptl t38",
                        "m=audio 0 RTP/AVP 0",
                        "m=audio 6000 RTP/AVP 97",
                        "m=application 6002 udp MCPTT");
    }

    @Test
    void aLaterOfferKeepsAStreamThatTheAnswerLeftOut() {
        assertThat(lines(bench.give("private, 200 no-floor, refresh").server.lastRequest, "m=.*"))
                .containsExactly("m=audio 6000 RTP/AVP 97", "m=application 0 udp MCPTT");
    }

    @Test
    void packetsOfTheFormerPayloadTypeAreStillPlayed() {
        bench.give("INVITE");
        change("97", "100");
        bench.after("re-INVITE").expectRow("RTP B | | plays B | NP");
    }

    @Test
    void theVersionGoesUpOnlyWithAChangeOrARequest() {
        assertThat(version(bench.give("INVITE").server.lastResponse)).isEqualTo("1");
        assertThat(version(bench.give("re-INVITE").server.lastResponse)).isEqualTo("1");
        assertThat(version(bench.give("refresh, 200").server.lastRequest)).isEqualTo("1");
        assertThat(version(bench.give("peril, 200").server.lastRequest)).isEqualTo("2");
        assertThat(version(bench.give("emergency, 200").server.lastRequest)).isEqualTo("3");
        assertThat(version(bench.give("re-INVITE").server.lastResponse)).isEqualTo("4");
        change("o=- 1 1", "o=- 1 2");
        assertThat(version(bench.give("re-INVITE").server.lastResponse)).isEqualTo("5");
    }

    @Test
    void anInvitationWithoutAnOfferGetsOne() {
        bench.expectRow("INVITE no-sdp, press, speaks | 200 | incoming B, started B | SS mic");
        assertThat(lines(bench.server.lastResponse, "m=.*")).hasSize(2);
        bench.expectRow("ACK, Granted | Request, RTP | granted | HP mic");
        NetworkBench.inService().after("INVITE no-sdp").expectRow("ACK no-sdp | BYE | fault, ended |");
    }

    @Test
    void anUpdateWithoutAnOfferGetsNone() {
        bench.after("INVITE").expectRow("UPDATE no-sdp emergency=true | 200 | type B emergency | NP MEG2");
        assertThat(bench.server.lastResponse.parts()).isEmpty();
    }
}
