package io.talkaround.protocol.onnetwork.sip;

import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.protocol.common.Transport;
import io.talkaround.protocol.onnetwork.signalling.Content;
import io.talkaround.protocol.onnetwork.sip.message.SipMessage;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RegistrationTest {
    private static final String CHALLENGE =
            "WWW-Authenticate: Digest realm=\"example.org\", qop=\"auth,auth-int\", nonce=";

    /** RFC 7616 3.9.1. */
    @ParameterizedTest
    @CsvSource({
        "MD5, 8ca523f5e9506fed4657c9700eebdbec",
        "SHA-256, 753927fa0e85d155564e2e272a28d1802ca10daf4496794697cf8db5856cb6c1"
    })
    void theDigestIsThatOfTheRfcsExample(String algorithm, String expected) {
        Digest digest = new Digest("Mufasa", "Circle of Life", () -> "f2/wE4q74E6zIJEtWaHKaf5wv/H5QzzpXusqGemxURZJ");
        SipMessage request = SipMessage.request("GET", "/dir/index.html");
        digest.learn(
                request.with(
                                "WWW-Authenticate",
                                "Digest realm=\"http-auth@example.org\", nonce=\"x\", algorithm=AKAv1-MD5")
                        .with(
                                "WWW-Authenticate",
                                "Digest realm=\"http-auth@example.org\", qop=\"auth, auth-int\", algorithm=" + algorithm
                                        + ", nonce=\"7ypf/xlj9XXwfDPEoM4URrv/xwf94BcCAzFZH4GiTo0v\", opaque=\"kept\""),
                new HashSet<>());
        assertThat(digest.sign(request).value("Authorization"))
                .contains("response=\"" + expected + "\"", "opaque=\"kept\"");
    }

    @Test
    void aStaleNonceIsAnsweredAgainAndAWrongPasswordIsReportedOnce() {
        Bench bench = new Bench(Transport.TCP);
        bench.answer(bench.next("REGISTER"), "401 Unauthorized", CHALLENGE + "\"a\"");
        bench.answer(bench.next("REGISTER"), "401 Unauthorized", CHALLENGE + "\"b\", stale=TRUE");
        Bench.Sent third = bench.next("REGISTER");
        assertThat(third.get("Authorization")).contains("nonce=\"b\"", "nc=00000001");
        bench.answer(third, "401 Unauthorized", CHALLENGE + "\"c\"");
        bench.pass(2000);
        for (int i = 0; i < 2; i++) bench.answer(bench.next("REGISTER"), "401 Unauthorized", CHALLENGE + "\"d\"");
        assertThat(bench.news).singleElement().asString().contains("fault", "401 Unauthorized", "password");
    }

    @Test
    void itAsksForLongerAfter423AndRefreshesByItsOwnContact() {
        Bench bench = new Bench(Transport.TCP);
        bench.answer(bench.next("REGISTER"), "423 Interval Too Brief", "Min-Expires: 700000");
        Bench.Sent second = bench.next("REGISTER");
        assertThat(second.get("Expires")).isEqualTo("700000");
        bench.answer(
                second, "200 OK", "Contact: <sip:ann@192.0.2.9>;expires=5, " + second.get("Contact") + ";expires=100");
        bench.pass(50_000);
        bench.answer(bench.next("REGISTER"), "200 OK", "Expires: 4294967295");
        bench.pass(3_600_000);
        assertThat(bench.timesOf("REGISTER")).containsExactly(0L, 0L, 50_000L);
        assertThat(bench.news).containsExactly("registered");
    }

    @Test
    void aSilentServerIsLostInTheStatedTimeAndSoughtForEverWithCappedRandomWaits() {
        Bench bench = Bench.registered();
        bench.call("Session-Expires: 90");
        bench.answersOptions = false;
        bench.pass(3_600_000);
        assertThat(bench.news).containsExactly("lost at 20000");
        List<Long> waits = IntStream.range(2, bench.dialledMs.size())
                .mapToObj(i -> bench.dialledMs.get(i) - bench.dialledMs.get(i - 1) - 5000)
                .toList();
        assertThat(bench.dialledMs.get(1)).isBetween(20_100L, 20_250L);
        assertThat(waits).hasSizeGreaterThan(170).allMatch(wait -> wait <= 15_000);
        assertThat(Set.copyOf(waits.subList(10, 110))).hasSizeGreaterThan(90).allMatch(wait -> wait >= 7499);
    }

    @Test
    void aServerThatIgnoresOptionsIsAskedByRegister() {
        Bench bench = Bench.registered();
        bench.answersOptions = false;
        bench.pass(16_000);
        bench.answer(bench.next("REGISTER"), "200 OK");
        bench.pass(14_000);
        assertThat(bench.news).isEmpty();
        assertThat(bench.timesOf("OPTIONS")).containsExactly(15_000L, 15_500L);
    }

    @Test
    void aProxyThatBeginsToRefuseOptionsIsRegisteredWithAnew() {
        Bench bench = Bench.registered();
        bench.answersRegister = true;
        bench.pass(20_000);
        bench.optionsStatus = "403 Forbidden";
        bench.pass(10_250);
        assertThat(bench.news).containsExactly("lost at 30000", "registered");
    }

    @ParameterizedTest
    @CsvSource({"403 Forbidden, 0", "407 Who Are You, 15000", "481 Unknown, 15000"})
    void aRefusalThatARegisterCuresShowsARestart(String status, long afterMs) {
        Bench bench = Bench.registered();
        bench.pass(afterMs);
        bench.optionsStatus = status;
        bench.pass(15_000);
        bench.optionsStatus = "200 OK";
        bench.answer(bench.next("REGISTER"), "200 OK");
        bench.pass(0);
        assertThat(bench.news).containsExactly("lost at " + (afterMs + 15_000));
    }

    @ParameterizedTest
    @CsvSource({"403 Forbidden, 4", "503 Service Unavailable, 4", "405 Not Allowed, 1", "501 Not Implemented, 1"})
    void aServerThatAlwaysRefusesOptionsIsKept(String status, int registers) {
        Bench bench = Bench.registered();
        bench.answersRegister = true;
        bench.optionsStatus = status;
        bench.pass(50_000);
        assertThat(bench.timesOf("REGISTER")).hasSize(registers);
        assertThat(bench.news).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"403 Forbidden, none, 2", "504 Server Time-out, none, 2", "403 Forbidden, 119 not allowed, 1"})
    void aCallThatTheProxyRefusesIsFollowedByARegister(String status, String warning, int registers) {
        Bench bench = Bench.registered();
        bench.answer(bench.invite(), status, "Warning: 399 host \"" + warning + "\"");
        assertThat(bench.timesOf("REGISTER")).hasSize(registers);
    }

    @Test
    void overUdpTheRegistrationIsRenewedEveryFiveMinutes() {
        Bench bench = Bench.registered();
        bench.pass(300_000);
        assertThat(bench.timesOf("REGISTER")).containsExactly(0L, 300_000L);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            401 No | WWW-Authenticate: Digest realm="r", nonce="n", algorithm=AKAv1-MD5     | by AKAv1-MD5, which this radio does not have
            407 No | Proxy-Authenticate: Digest realm="r", nonce="n", algorithm=AKAv2-SHA-256 | by AKAv2-SHA-256,
            401 No | WWW-Authenticate: Bearer realm="r"                                    | by Bearer,
            403 No | Subject: none                                                         | the username as ann@example.org
            200 OK | Expires: 0                                                            | for no time
            """)
    void aRefusedRegistrationSaysWhatIsWanted(String status, String field, String advice) {
        Bench bench = new Bench(Transport.TCP);
        bench.answer(bench.next("REGISTER"), status, field);
        assertThat(bench.news).singleElement().asString().contains("fault", advice);
    }

    @Test
    void aNatThatMovesTheMappingGetsANewRegistration() {
        Bench bench = new Bench(Transport.UDP);
        bench.answersOptions = false;
        BiFunction<Bench.Sent, Integer, Bench.Sent> seenAt = (request, port) ->
                new Bench.Sent(0, request.text().replace(";rport", ";received=198.51.100.1;rport=" + port));
        bench.answer(seenAt.apply(bench.next("REGISTER"), 1000), "200 OK");
        assertThat(bench.agent.isBehindNat()).isTrue();
        for (int port : new int[] {1000, 2000}) {
            bench.pass(15_000);
            bench.answer(seenAt.apply(bench.next("OPTIONS"), port), "200 OK");
        }
        assertThat(bench.timesOf("REGISTER")).containsExactly(0L, 30_000L);
    }

    @Test
    void lossOfCoverageIsALossAtOnceAndItsReturnATryAtOnce() {
        Bench bench = Bench.registered();
        bench.agent.setCoverage(false);
        bench.pass(60_000);
        bench.agent.setCoverage(true);
        assertThat(bench.news).containsExactly("lost at 0");
        assertThat(bench.dialledMs).containsExactly(0L, 60_000L);
    }

    @Test
    void aSubscriptionTakesAnEarlyNotifyIsRefreshedAndIsMadeAnew() {
        Bench bench = Bench.registered();
        bench.agent.subscribe(Bench.PSI, Content.NONE.with("Event", "presence"), bench::onReply, bench::onInfo);
        Bench.Sent first = bench.next("SUBSCRIBE");
        bench.receive(Bench.request("NOTIFY", 1, first, "Subscription-State: active;expires=4294967295"));
        bench.next("SIP/2.0 200");
        bench.answer(first, "200 OK", "Expires: 60");
        bench.pass(30_000);
        Bench.Sent refresh = bench.next("SUBSCRIBE sip:session@192.0.2.1");
        bench.answer(refresh, "481 Gone");
        bench.pass(2000);
        assertThat(bench.next("SUBSCRIBE " + Bench.PSI).get("Call-ID")).isNotEqualTo(first.get("Call-ID"));
        assertThat(bench.news).containsExactly("info", "reply 200");
    }
}
