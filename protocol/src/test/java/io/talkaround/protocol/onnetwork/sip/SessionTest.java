package io.talkaround.protocol.onnetwork.sip;

import static io.talkaround.protocol.onnetwork.sip.Bench.CONTACT;
import static io.talkaround.protocol.onnetwork.sip.Bench.OFFER;
import static io.talkaround.protocol.onnetwork.sip.Bench.request;
import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.protocol.onnetwork.signalling.Reply;
import io.talkaround.protocol.onnetwork.sip.Bench.Sent;
import java.util.Iterator;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Times are those of RFC 3261 17 and RFC 4028 10. */
class SessionTest {
    private final Bench bench = Bench.registered("Service-Route: <sip:orig@scscf.example.org;lr>");

    @Test
    void aCallFollowsTheServiceRouteThenTheRecordRouteAndEvery200IsAcknowledged() {
        Sent invite = bench.invite();
        assertThat(invite.all("Route"))
                .containsExactly("<sip:proxy.example.org:5060;lr>", "<sip:orig@scscf.example.org;lr>");
        assertThat(invite.text())
                .contains(";+g.3gpp.mcptt;+g.3gpp.icsi-ref=", "Supported: timer", "P-Preferred-Identity: <sip:ann@");
        bench.answer(invite, "180 Ringing");
        for (int i = 0; i < 2; i++) {
            bench.answer(invite, "200 OK", CONTACT, "Record-Route: <sip:far;lr>, <sip:near;lr>");
            assertThat(bench.next("ACK sip:session@192.0.2.1").all("Route"))
                    .containsExactly("<sip:near;lr>", "<sip:far;lr>");
        }
        bench.session.end();
        assertThat(bench.next("BYE").get("CSeq")).isEqualTo("2 BYE");
        assertThat(bench.news).containsExactly("ringing", "reply 200");
    }

    @Test
    void anUnansweredInviteIsRepeatedUntilTheServerIsLost() {
        bench.invite();
        bench.pass(40_000);
        assertThat(bench.timesOf("INVITE")).containsExactly(0L, 500L, 1500L, 3500L);
        assertThat(bench.news).containsExactly("lost at 5000");
    }

    @Test
    void aCancelWaitsForAProvisionalResponseAndA200ThatCrossesItGetsABye() {
        Sent invite = bench.invite();
        bench.session.end();
        assertThat(bench.timesOf("CANCEL")).isEmpty();
        bench.answer(invite, "100 Trying");
        assertThat(bench.next("CANCEL").get("Via")).isEqualTo(invite.get("Via"));
        bench.answer(invite, "200 OK", CONTACT);
        bench.next("ACK");
        bench.next("BYE");
        assertThat(bench.news).isEmpty();
    }

    @Test
    void theSecondAnswerToAForkedInviteIsEnded() {
        Sent invite = bench.call("Subject: none");
        bench.answer(
                new Sent(
                        0,
                        invite.text().replace("To: <sip:mcptt@example.org>", "To: <sip:mcptt@example.org>;tag=other")),
                "200 OK",
                CONTACT);
        assertThat(bench.next("BYE").get("To")).endsWith("tag=other");
        assertThat(bench.news).isEmpty();
    }

    @Test
    void a422LengthensTheSessionWhichIsRefreshedAtHalfTimeAndOnceMore() {
        bench.answersRegister = true;
        bench.answer(bench.invite(), "422 Too Small", "Min-SE: 2000");
        Sent again = bench.next("INVITE");
        assertThat(again.text()).contains("Session-Expires: 2000\r", "Min-SE: 2000\r");
        bench.answer(again, "200 OK", CONTACT, "Session-Expires: 2000;refresher=uac");
        bench.pass(2_000_000);
        assertThat(bench.news)
                .containsExactly("reply 200", "refresh at 1000000", "refresh at 1666666", "session expired at 2000000");
    }

    @Test
    void theServersMinimumIsRepeatedAndItsIntervalIsNeverRaised() {
        Sent invite = bench.call("Subject: none");
        bench.receive(request("UPDATE", 1, invite, "x: 60"));
        assertThat(bench.next("SIP/2.0 200").get("Session-Expires")).isEqualTo("60;refresher=uas");
        bench.receive(request("UPDATE", 2, invite, "k: timer", "x: 600", "Min-SE: 300"));
        bench.session.modify(OFFER, bench::onReply);
        assertThat(bench.next("INVITE").text()).contains("Session-Expires: 600;refresher=uac", "Min-SE: 300");
        bench.session.end();
        assertThat(bench.next("BYE").get("Supported")).isEqualTo("timer");
    }

    @ParameterizedTest
    @CsvSource({"491 Request Pending, Subject: none", "500 Busy, Retry-After: 3"})
    void aReInviteThatHasToWaitIsMadeAnew(String status, String field) {
        bench.call("Subject: none");
        Iterator<String> subjects = List.of("first", "second").iterator();
        bench.session.modify(() -> OFFER.with("Subject", subjects.next()), bench::onReply);
        bench.answer(bench.next("INVITE"), status, field);
        bench.pass(4000);
        assertThat(bench.next("INVITE").get("Subject")).isEqualTo("second");
        assertThat(bench.news).isEmpty();
    }

    @Test
    void anAckIsAnAnswerOnlyToAnOfferInThe200() {
        Sent invite = bench.call("Subject: none");
        bench.receive(request("INVITE", 1, invite, "c: application/sdp") + "v=0\r\n");
        bench.receive(request("ACK", 1, invite, "c: application/sdp") + "v=0\r\n");
        bench.receive(request("INVITE", 2, invite));
        bench.receive(request("UPDATE", 3, invite, "c: application/sdp") + "v=0\r\n");
        bench.next("SIP/2.0 491");
        bench.receive(request("ACK", 2, invite));
        assertThat(bench.news).containsExactly("modified", "modified", "late answer");
    }

    @Test
    void anAnswerThatComesOnlyInAProvisionalResponseCounts() {
        Sent invite = bench.invite();
        bench.answer(invite, "183 Session Progress", "c: application/sdp", "l: 5\r\n\r\nv=0");
        bench.answer(invite, "200 OK", CONTACT);
        assertThat(bench.lastReply
                        .content()
                        .body("application/sdp")
                        .orElseThrow()
                        .text())
                .isEqualTo("v=0\r\n");
    }

    @Test
    void anUpdateRefreshesTheSessionAndWithoutOneItExpires() {
        Sent invite = bench.call("Session-Expires: 120;refresher=uas");
        bench.pass(60_000);
        bench.receive(request("UPDATE", 1, invite, "k: timer", "x: 30"));
        assertThat(bench.next("SIP/2.0 422").get("Min-SE")).isEqualTo("90");
        bench.receive(request("UPDATE", 2, invite, "k: timer", "x: 120;refresher=uac"));
        bench.receive(request("INFO", 3, invite));
        bench.pass(89_000);
        assertThat(bench.news).containsExactly("info", "session expired at 148000");
        bench.next("BYE");
    }

    @Test
    void reInvitesThatCrossAreBothRefusedAndTheOwnIsRepeatedLater() {
        Sent invite = bench.call("Subject: none");
        bench.session.modify(OFFER, bench::onReply);
        Sent own = bench.next("INVITE");
        bench.receive(request("INVITE", 1, invite));
        bench.next("SIP/2.0 491");
        bench.answer(own, "491 Request Pending");
        bench.receive(request("INVITE", 2, invite));
        bench.receive(request("ACK", 2, invite, "c: application/sdp") + "v=0\r\n");
        bench.pass(4000);
        Sent again = bench.next("INVITE");
        assertThat(again.ms()).isBetween(2100L, 4000L);
        bench.answer(again, "200 OK");
        assertThat(bench.news).containsExactly("modified", "late answer", "reply 200");
    }

    @Test
    void the200ToAnInviteIsRepeatedAndWithNoAckTheCallEnds() {
        bench.receive(request("INVITE", 1, null, "Supported: timer"));
        bench.receive(request("INVITE", 1, null, "Supported: timer"));
        bench.session.respond(Reply.OK);
        assertThat(bench.next("SIP/2.0 200").text()).contains("Require: timer", "Session-Expires: 1800;refresher=uas");
        bench.pass(32_000);
        assertThat(bench.timesOf("SIP/2.0 200")).startsWith(0L, 500L, 1500L, 3500L, 7500L, 11_500L);
        assertThat(bench.news).containsExactly("invited", "no acknowledgement at 32000");
        bench.next("BYE");
    }

    @Test
    void aCancelEndsARingingCall() {
        bench.receive(request("INVITE", 1, null));
        bench.session.respond(new Reply(180, "Ringing"));
        bench.receive(request("CANCEL", 1, null));
        bench.next("SIP/2.0 200");
        bench.receive(request("ACK", 1, bench.next("SIP/2.0 487")));
        bench.pass(40_000);
        assertThat(bench.timesOf("SIP/2.0 487")).hasSize(1);
        assertThat(bench.news).containsExactly("invited", "cancelled at 0");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            Content-Length: 99                       | 400
            Content-Length: -1                       | 400
            Content-Length: 999999                   | 513
            no colon                                 | 400
            CSeq: 9 BYE                              | 400
            Content-Type: multipart/mixed;boundary=b | 400
            Content-Type: multipart/mixed            | 400
            """)
    void aMalformedByeIsRefusedAndCountedAndTheCallGoesOn(String field, int status) {
        bench.receive(request("BYE", 1, bench.call("Subject: none"), field) + "--b\r\n");
        bench.next("SIP/2.0 " + status);
        assertThat(bench.agent.counters()).containsEntry("sip-malformed", 1L);
        assertThat(bench.news).isEmpty();
    }

    @Test
    void dialogsAndTransactionsAreLimitedAndAFloodDoesNotShutOutTheNextRequest() {
        for (int i = 1; i <= 700; i++) bench.receive(request("INVITE", i, null));
        assertThat(bench.news).hasSize(128);
        assertThat(bench.timesOf("SIP/2.0 486")).hasSize(700 - 128);
        bench.receive(request("MESSAGE", 701, null));
        assertThat(bench.news).endsWith("message");
    }

    @Property(tries = 300, seed = "5")
    void aDamagedRequestNeverEndsTheCall(@ForAll long seed) {
        Bench own = Bench.registered();
        Sent invite = own.call("Subject: none");
        Random random = new Random(seed);
        StringBuilder text = new StringBuilder(request(
                        random.nextBoolean() ? "UPDATE" : "INFO",
                        1,
                        invite,
                        "c: multipart/mixed;boundary=\"b\"",
                        "x: 1800")
                + "--b\r\nContent-Type: application/sdp\r\n\r\nv=0\r\n--b--");
        for (int i = random.nextInt(1, 6); i > 0; i--) {
            int at = random.nextInt(text.length());
            text.replace(
                    at,
                    at + random.nextInt(3),
                    String.valueOf("\0\r\n \"<>;,:=@[\\%(\u00ff9".charAt(random.nextInt(18))));
        }
        own.receive(text.toString());
        own.news.clear();
        own.receive(request("BYE", Integer.MAX_VALUE, invite));
        assertThat(own.news).containsExactly("released at 0");
    }
}
