package io.talkaround.protocol.onnetwork.sip;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.util.Objects.requireNonNull;

import io.talkaround.protocol.common.IpLiteral;
import io.talkaround.protocol.config.SipAccount;
import io.talkaround.protocol.host.FirstHop;
import io.talkaround.protocol.onnetwork.signalling.Content;
import io.talkaround.protocol.onnetwork.signalling.Reply;
import io.talkaround.protocol.onnetwork.signalling.Session;
import io.talkaround.protocol.onnetwork.signalling.Signalling;
import io.talkaround.protocol.onnetwork.sip.message.Fields;
import io.talkaround.protocol.onnetwork.sip.message.Received;
import io.talkaround.protocol.onnetwork.sip.message.SipMessage;
import io.talkaround.protocol.time.Timer;
import io.talkaround.protocol.time.Timers;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/** Registers, and after any failure starts again from the server's name, for ever. For the core thread alone. */
public final class UserAgent implements Signalling {
    private static final Reply UNAVAILABLE = new Reply(503, "Service Unavailable");
    private static final long LONGEST_RETRY_AFTER_S = 300;

    /** A registration that ends sooner does not shorten the back-off. */
    private static final long PROVEN_NS = 1_000_000_000;

    private final SipAccount account;
    private final String instance;
    private final FirstHop.Dialler dialler;
    private final Timers timers;
    private final RandomGenerator random;
    private final Consumer<String> fault;
    private final Counts counts = new Counts();
    private final Dialog registrar;
    private final BackOff outage;
    private final BackOff refusal;
    private final Timer retry;
    private Signalling.@Nullable Listener listener;
    private @Nullable Attempt attempt;
    private InetAddress localAddress = InetAddress.getLoopbackAddress();
    private boolean covered = true;
    private boolean leaving;
    private String trouble = "";
    private String reported = "";

    /**
     * @param instance a URN that stays the same for this radio (RFC 5626 4.1)
     * @param fault is told once of each thing that somebody has to mend
     */
    public UserAgent(
            SipAccount account,
            String instance,
            FirstHop.Dialler dialler,
            Timers timers,
            RandomGenerator random,
            Consumer<String> fault) {
        this.account = account;
        this.instance = instance;
        this.dialler = dialler;
        this.timers = timers;
        this.random = random;
        this.fault = fault;
        registrar = new Dialog(
                Long.toHexString(random.nextLong()) + Long.toHexString(random.nextLong()),
                account.identity(),
                Long.toHexString(random.nextLong()),
                account.identity(),
                "sip:" + account.domain(),
                List.of());
        outage = new BackOff(Duration.ofMillis(250), Duration.ofSeconds(15), random);
        refusal = new BackOff(Duration.ofSeconds(2), Duration.ofSeconds(60), random);
        retry = timers.timer("SIP retry", Duration.ZERO, this::start);
    }

    /** Tries now, unless it is already trying or registered. */
    public void start() {
        if (attempt != null || leaving || !(covered || dialler.canAvoidModem())) return;
        retry.stop();
        Attempt next = new Attempt();
        attempt = next;
        next.hop = dialler.dial(next);
    }

    /** Its loss matters only if the way to the server is the modem. */
    public void setCoverage(boolean now) {
        covered = now;
        dialler.setCoverage(now);
        outage.reset();
        if (covered) start();
        else if (attempt != null
                && (!dialler.canAvoidModem() || requireNonNull(attempt.hop).lacksCoverage()))
            attempt.end(FirstHop.NO_COVERAGE, 0);
    }

    /** An interface, address or route has come or gone. */
    public void onNetworkChange() {
        outage.reset();
        if (attempt == null) start();
        else if (requireNonNull(attempt.hop).hasMoved())
            attempt.end("The radio's address has changed.", outage.nextNs());
        else check();
    }

    /** Ends what is left of calls and subscriptions. {@link #unregister} follows once they are answered. */
    public void leave() {
        leaving = true;
        Line line = registered();
        if (line != null) List.copyOf(line.flow().usages.values()).forEach(Flow.Usage::end);
    }

    public void unregister() {
        Line line = registered();
        if (line != null) line.registration().withdraw();
    }

    public boolean awaitsResponse() {
        Line line = registered();
        return line != null && line.flow().clients.values().stream().anyMatch(ClientTransaction::isPending);
    }

    public Map<String, Long> counters() {
        return counts.all();
    }

    public Map<String, Object> status() {
        Map<String, Object> status = new LinkedHashMap<>();
        status.put("registered", registered() != null);
        if (registered() != null) status.put("address", IpLiteral.format(localAddress));
        if (!trouble.isEmpty()) status.put("trouble", trouble);
        return status;
    }

    @Override
    public void listen(Signalling.Listener given) {
        listener = given;
    }

    @Override
    public InetAddress localAddress() {
        return localAddress;
    }

    @Override
    public boolean isBehindNat() {
        Line line = registered();
        return line != null && line.registration().isBehindNat();
    }

    @Override
    public void send(String method, String requestUri, Content content, Consumer<Reply> onReply) {
        Line line = registered();
        if (line == null) {
            refuseSoon(onReply);
            return;
        }
        Dialog dialog = line.flow().dialogTo(requestUri, method.equals("PUBLISH") ? account.identity() : requestUri);
        Exchange.start(line.flow(), dialog, method, content, response -> onReply.accept(response.reply()));
    }

    @Override
    public void subscribe(String requestUri, Content content, Consumer<Reply> onReply, Consumer<Content> onNotify) {
        Line line = registered();
        if (line == null || !line.flow().hasRoomForDialog()) refuseSoon(onReply);
        else new Subscription(line.flow(), requestUri, content, onReply, onNotify).subscribe();
    }

    @Override
    public Session invite(String requestUri, Content content, Session.Listener caller) {
        Line line = registered();
        if (line != null && line.flow().hasRoomForDialog())
            return InviteSession.outgoing(line.flow(), requestUri, content, caller);
        Timer refused = refuseSoon(caller::onReply);
        return new Session() {
            @Override
            public void respond(Reply reply) {}

            @Override
            public void modify(Content change, Consumer<Reply> onReply) {}

            @Override
            public void end() {
                refused.stop();
            }
        };
    }

    @Override
    public void check() {
        Line line = registered();
        if (line != null) line.keepAlive().check();
    }

    @Override
    public long unansweredForNs() {
        Line line = registered();
        return line == null ? 0 : line.keepAlive().unansweredForNs();
    }

    private Timer refuseSoon(Consumer<Reply> onReply) {
        Timer soon = timers.timer("SIP refusal", Duration.ZERO, () -> onReply.accept(UNAVAILABLE));
        soon.start();
        return soon;
    }

    private @Nullable Line registered() {
        return attempt != null && attempt.bound ? attempt.line : null;
    }

    private void report(String why) {
        if (!why.equals(reported)) fault.accept(why + " The radio keeps trying.");
        reported = why;
    }

    private record Line(Flow flow, Registration registration, KeepAlive keepAlive) {}

    /** From dialling until the server is lost. */
    private final class Attempt implements FirstHop.Listener {
        private @Nullable FirstHop hop;
        private @Nullable Line line;
        private boolean bound;
        private long boundAtNs;

        @Override
        public void onOpen(InetSocketAddress local) {
            Flow flow = new Flow(
                    account,
                    requireNonNull(hop),
                    local,
                    timers,
                    random,
                    counts,
                    () -> end("The server does not answer.", 0));
            Registration registration = new Registration(flow, registrar, instance, this::onBound, this::onRefused);
            line = new Line(
                    flow,
                    registration,
                    new KeepAlive(flow, registration, () -> end("The server has forgotten the registration.", 0)));
            registration.register();
        }

        @Override
        public void onMessage(byte[] octets, Consumer<byte[]> back) {
            if (line == null || (octets.length <= 4 && new String(octets, US_ASCII).isBlank())) return; // a NAT ping
            Flow flow = line.flow();
            counts.count(Counts.Of.RECEIVED);
            Received received = Received.of(octets).orElse(null);
            if (received == null || received.refusal() != null) {
                counts.count(Counts.Of.MALFORMED);
                if (received != null && received.isAnswerable())
                    flow.send(received.message().response(requireNonNull(received.refusal()), flow.unique()), back);
            } else if (received.message().isRequest()) {
                Requests.take(flow, received.message(), back, bound && !leaving ? listener : null);
            } else {
                ClientTransaction transaction = flow.clients.get(ClientTransaction.keyOf(received.message()));
                if (transaction == null) {
                    counts.count(Counts.Of.UNEXPECTED);
                    return;
                }
                line.keepAlive().onResponse();
                if (bound && suggestsLostBinding(received.message()))
                    line.registration().register();
                transaction.onResponse(received.message());
            }
        }

        /** What a proxy says to a radio that it does not know (TS 24.229 5.1.2A.1.6). OPTIONS is the keep-alive's. */
        private boolean suggestsLostBinding(SipMessage response) {
            return (response.status() == 403 || response.status() == 504)
                    && !response.sequenceMethod().matches("REGISTER|OPTIONS")
                    && response.reply().isFromProxy();
        }

        /** By a timer, since the protocol may be in the middle of sending. */
        @Override
        public void onFailed(String why, boolean lasting) {
            timers.timer("SIP failure", Duration.ZERO, () -> {
                        if (!equals(attempt)) return;
                        if (lasting) report(why);
                        end(why, lasting ? refusal.nextNs() : 0);
                    })
                    .start();
        }

        private void onBound() {
            requireNonNull(line).keepAlive().onRegistered();
            if (bound) return;
            bound = true;
            boundAtNs = timers.nowNs();
            localAddress = requireNonNull(line).flow().local.getAddress();
            trouble = "";
            reported = "";
            refusal.reset();
            counts.count(Counts.Of.REGISTRATIONS);
            if (!leaving) requireNonNull(listener).onRegistered();
        }

        private void onRefused(Reply reply) {
            String why = "The server has refused the registration: " + reply.explanation() + "."
                    + Digest.advice(reply, account);
            long askedS = Fields.seconds(reply.content().token("Retry-After").orElse(""))
                    .orElse(0);
            if (bound) reported = why; // onLost says it
            report(why);
            end(why, Math.max(refusal.nextNs(), TimeUnit.SECONDS.toNanos(Math.min(askedS, LONGEST_RETRY_AFTER_S))));
        }

        /** A wait of 0 leaves it to the back-off. */
        private void end(String why, long waitNs) {
            if (!equals(attempt)) return;
            attempt = null;
            trouble = why;
            requireNonNull(hop).close();
            if (line != null) {
                line.keepAlive().stop();
                line.registration().stop();
                line.flow().close();
            }
            if (bound && timers.nowNs() - boundAtNs >= PROVEN_NS) outage.reset();
            retry.startFor(waitNs > 0 ? waitNs : outage.nextNs());
            if (!bound || leaving) return;
            counts.count(Counts.Of.LOSSES);
            requireNonNull(listener).onLost(why);
        }
    }
}
