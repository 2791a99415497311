package io.talkaround.firmware.keys.server;

import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.firmware.codeplug.NetworkSecurity;
import io.talkaround.firmware.keys.ring.KeyRing;
import io.talkaround.firmware.thread.EventLoop;
import io.talkaround.firmware.thread.Worker;
import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.common.Octets;
import io.talkaround.protocol.common.Refusal;
import io.talkaround.protocol.config.Timing;
import io.talkaround.protocol.host.Tally;
import io.talkaround.protocol.onnetwork.body.McpttInfo;
import io.talkaround.protocol.onnetwork.signalling.Content;
import io.talkaround.protocol.onnetwork.signalling.Part;
import io.talkaround.protocol.onnetwork.signalling.Reply;
import io.talkaround.protocol.onnetwork.signalling.Session;
import io.talkaround.protocol.onnetwork.signalling.Signalling;
import io.talkaround.protocol.onnetwork.xmlsecurity.ProtectedXml;
import io.talkaround.protocol.onnetwork.xmlsecurity.XmlKeys;
import io.talkaround.protocol.onnetwork.xmlsecurity.XmlProtection;
import io.talkaround.protocol.security.keys.HeldKeys;
import io.talkaround.protocol.security.keys.IMessage;
import io.talkaround.protocol.security.keys.Kms;
import io.talkaround.protocol.security.keys.Outcome;
import io.talkaround.protocol.security.keys.Purpose;
import io.talkaround.protocol.security.keys.TrafficKey;
import io.talkaround.protocol.time.Timers;
import java.io.IOException;
import java.net.InetAddress;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Deque;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The real key ring and worker, between a client and a user agent that only take notes. */
class ProtectedSignallingTest {
    private static final String ANN = "sip:ann@example.org", MDSI = "sip:mdsi@example.org", MIKEY = "application/mikey";
    private static final long NOW = 1_800_000_000;
    private static final XmlProtection BOTH = new XmlProtection(true, true);
    private static final RandomGenerator RANDOM = new SplittableRandom(6);
    private static final Kms KMS = Kms.create("kms.example.org", 86_400, RANDOM);
    private static final HeldKeys ANNS = keysOf(ANN), SERVERS = keysOf(MDSI);
    private static final Content INFO = Content.NONE.with(new McpttInfo()
            .set(McpttInfo.Parameter.CALLING_USER, "sip:bob@example.org")
            .toPart());

    private record Sent(Content content, Consumer<Reply> onReply) {}

    private final Worker worker = new Worker();
    private final Timers timers = new Timers(Timing.DEFAULTS);
    private final Tally tally = new Tally();
    private final List<String> faults = new ArrayList<>();
    private final List<String> heard = new ArrayList<>();
    private final Deque<Sent> sent = new ArrayDeque<>();
    private final List<Reply> replies = new ArrayList<>();
    private EventLoop loop;
    private KeyRing ring;
    private ProtectedSignalling signalling;
    private Signalling.Listener server;
    private Session.Listener serverInCall;

    private static HeldKeys keysOf(String uri) {
        return HeldKeys.NONE.with(
                KMS.domain(), List.of(KMS.issue(uri, KMS.domain().periodAt(NOW), RANDOM)));
    }

    @BeforeEach
    void switchOn() throws IOException {
        loop = new EventLoop();
        new Thread(worker).start();
        ring = new KeyRing(McpttId.of(ANN), null, worker, loop, () -> NOW, faults::add);
        signalling = new ProtectedSignalling(
                new Agent(), new NetworkSecurity(MDSI, BOTH), true, ring, McpttId.of(ANN), timers, tally, faults::add);
        signalling.listen(new Client());
    }

    @AfterEach
    void switchOff() throws IOException {
        worker.shutdown();
        loop.close();
    }

    @Test
    void theAuthorisationWaitsForKeysAndThenCarriesTheTokenUnderANewCsk() throws Exception {
        assertThat(signalling.hidesXml()).isTrue();
        ring.setAccessToken("token-1");
        publish();
        runUntil(() -> !faults.isEmpty());
        assertThat(faults).singleElement().asString().contains("cannot log on", "no identity keys");
        assertThat(sent).isEmpty();

        install();
        timers.setTime(timers.nextDeadlineNs());
        timers.runExpired();
        Content publish = answerNext(Reply.OK);
        TrafficKey csk = IMessage.parse(publish.body(MIKEY).orElseThrow())
                .open(SERVERS, MDSI, ANN, Purpose.CSK)
                .key();
        assertThat(csk.secret()).isEqualTo(ring.serverKey().secret());
        assertThat(McpttInfo.of(ProtectedXml.open(publish, BOTH, List.of(XmlKeys.of(csk, ANN))))
                        .orElseThrow()
                        .text(McpttInfo.Parameter.ACCESS_TOKEN))
                .contains("token-1");

        publish();
        assertThat(answerNext(new Reply(403, "Forbidden")).body(MIKEY)).isEmpty();
        publish();
        assertThat(answerNext(Reply.OK).body(MIKEY)).isPresent();

        server.onLost("gone");
        assertThat(ring.serverKey()).isNull();
        publish();
        answerNext(new Reply(489, "Bad Event"));
        assertThat(ring.serverKey().secret()).isNotEqualTo(csk.secret());
        assertThat(replies).extracting(Reply::status).containsExactly(200, 403, 200, 488);
    }

    @Test
    void onlyTheMdsiReplacesTheCskAndOnlyOnce() throws Exception {
        TrafficKey first = logOn();
        TrafficKey second = TrafficKey.create(Purpose.CSK, RANDOM);
        assertThat(download(keyMessage(ANNS, ANN, second)).hasWarning(136)).isTrue();
        assertThat(download(Octets.of("no key")).status()).isEqualTo(488);
        assertThat(ring.serverKey()).isEqualTo(first);

        Octets genuine = keyMessage(SERVERS, MDSI, second);
        assertThat(download(Octets.of(Base64.getMimeEncoder().encode(genuine.bytes()))))
                .isEqualTo(Reply.OK);
        assertThat(ring.serverKey().secret()).isEqualTo(second.secret());
        assertThat(download(genuine).status()).isEqualTo(488);
        for (TrafficKey either : List.of(first, second))
            assertThat(server.onMessage(under(either))).isEqualTo(Reply.OK);
        signalling.send("MESSAGE", MDSI, INFO, replies::add);
        assertThat(ProtectedXml.open(answerNext(Reply.OK), BOTH, List.of(XmlKeys.of(second, ANN)))
                        .body(McpttInfo.TYPE))
                .isEqualTo(INFO.body(McpttInfo.TYPE));
    }

    @Test
    void unprotectedXmlNeverReachesTheClientAndEndsNoCall() throws Exception {
        TrafficKey csk = logOn();
        assertThat(server.onMessage(INFO).hasWarning(139)).isTrue();
        server.onInvite(INFO, new Dialog());
        assertThat(replies.get(1).status()).isEqualTo(403);

        signalling.invite(MDSI, INFO, new Client());
        serverInCall.onReply(new Reply(200, "OK", INFO.with(new Part(Part.SDP, Octets.of("v=0")))));
        serverInCall.onInfo(INFO);
        assertThat(serverInCall
                        .onModified(ProtectedXml.protect(
                                INFO, new XmlProtection(false, true), XmlKeys.of(csk, ANN), RANDOM))
                        .hasWarning(140))
                .isTrue();
        assertThat(serverInCall.onModified(under(csk))).isEqualTo(Reply.OK);

        assertThat(heard).containsExactly("200 with [application/sdp]", "re-INVITE from sip:bob@example.org");
        assertThat(tally.counts()).containsEntry("untrusted-xml", 5L);
    }

    @Test
    void aWipeEndsTheLogOnAndNothingGoesInClear() throws Exception {
        logOn();
        ring.wipe(() -> {});
        assertThat(heard).containsExactly("lost", "registered");
        signalling.send("MESSAGE", MDSI, INFO, replies::add);
        assertThat(answerNext(Reply.OK).parts()).isEmpty();
    }

    private void install() throws IOException {
        ring.install(KMS.domain(), ANNS.identities(), Outcome.of(held -> {}, faults::add));
        runUntil(() -> !ring.held().identities().isEmpty());
    }

    private TrafficKey logOn() throws IOException {
        install();
        publish();
        answerNext(Reply.OK);
        return ring.serverKey();
    }

    private void publish() {
        signalling.send("PUBLISH", MDSI, INFO.with("Event", "poc-settings"), replies::add);
    }

    private Content answerNext(Reply reply) throws IOException {
        runUntil(() -> !sent.isEmpty());
        Sent request = sent.remove();
        request.onReply.accept(reply);
        return request.content;
    }

    private static Content under(TrafficKey csk) {
        return ProtectedXml.protect(INFO, BOTH, XmlKeys.of(csk, ANN), RANDOM);
    }

    private static Octets keyMessage(HeldKeys keys, String signer, TrafficKey csk) throws Refusal {
        return IMessage.create(keys, signer, ANN, csk, List.of(), IMessage.Identities.HIDDEN, NOW, RANDOM);
    }

    private Reply download(Octets body) throws IOException {
        List<Reply> answers = new ArrayList<>();
        server.onMessage(Content.NONE.with(new Part(MIKEY, body)), answers::add);
        runUntil(() -> !answers.isEmpty());
        return answers.get(0);
    }

    private void runUntil(BooleanSupplier done) throws IOException {
        long untilNs = System.nanoTime() + 60_000_000_000L;
        while (!done.getAsBoolean()) {
            assertThat(System.nanoTime()).isLessThan(untilNs);
            loop.await(untilNs);
            loop.dispatch();
        }
    }

    private final class Agent implements Signalling {
        @Override
        public void listen(Listener listener) {
            server = listener;
        }

        @Override
        public void send(String method, String uri, Content content, Consumer<Reply> onReply) {
            sent.add(new Sent(content, onReply));
        }

        @Override
        public Session invite(String uri, Content content, Session.Listener listener) {
            serverInCall = listener;
            return new Dialog();
        }

        @Override
        public void subscribe(String uri, Content content, Consumer<Reply> onReply, Consumer<Content> onNotify) {}

        @Override
        public InetAddress localAddress() {
            return InetAddress.getLoopbackAddress();
        }

        @Override
        public boolean isBehindNat() {
            return false;
        }

        @Override
        public void check() {}
    }

    private final class Dialog implements Session {
        @Override
        public void respond(Reply reply) {
            replies.add(reply);
        }

        @Override
        public void modify(Content content, Consumer<Reply> onReply) {}

        @Override
        public void end() {
            heard.add("BYE");
        }
    }

    private final class Client implements Signalling.Listener, Session.Listener {
        @Override
        public void onRegistered() {
            heard.add("registered");
        }

        @Override
        public void onLost(String why) {
            heard.add("lost");
        }

        @Override
        public Session.Listener onInvite(Content invite, Session session) {
            heard.add("INVITE");
            return this;
        }

        @Override
        public Reply onMessage(Content message) {
            return take("MESSAGE", message);
        }

        @Override
        public Reply onModified(Content request) {
            return take("re-INVITE", request);
        }

        @Override
        public void onInfo(Content info) {
            take("INFO", info);
        }

        @Override
        public void onReply(Reply reply) {
            heard.add(reply.status() + " with "
                    + reply.content().parts().stream().map(Part::type).toList());
        }

        @Override
        public void onEnded(String why) {
            heard.add("ended");
        }

        @Override
        public void onRinging() {}

        @Override
        public void onLateAnswer(Content ack) {}

        @Override
        public void onRefreshDue() {}

        private Reply take(String method, Content content) {
            heard.add(method + " from "
                    + McpttInfo.of(content)
                            .orElseThrow()
                            .text(McpttInfo.Parameter.CALLING_USER)
                            .orElseThrow());
            return Reply.OK;
        }
    }
}
