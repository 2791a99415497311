package io.talkaround.hil.sim;

import static java.util.Objects.requireNonNull;

import io.talkaround.protocol.client.Parts;
import io.talkaround.protocol.config.Network;
import io.talkaround.protocol.config.SipAccount;
import io.talkaround.protocol.host.FirstHop;
import io.talkaround.protocol.host.MediaChannel;
import io.talkaround.protocol.host.MediaReceiver;
import io.talkaround.protocol.onnetwork.call.NetworkBearer;
import io.talkaround.protocol.onnetwork.signalling.Content;
import io.talkaround.protocol.onnetwork.signalling.Reply;
import io.talkaround.protocol.onnetwork.signalling.Session;
import io.talkaround.protocol.onnetwork.signalling.Signalling;
import io.talkaround.protocol.onnetwork.sip.BackOff;
import io.talkaround.protocol.time.Timer;
import io.talkaround.protocol.time.Timers;
import java.net.InetAddress;
import java.time.Duration;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Stands in for a radio's SIP user agent, with the product's default times. It lasts until the power is cut. */
final class SipAgent implements Signalling, MediaChannel.Opener {
    private static final Duration KEEP_ALIVE = Duration.ofSeconds(15);

    /** An answer is fresh for T1 of RFC 3261. */
    private static final Duration FRESH_FOR = Duration.ofMillis(500);

    private static final Reply UNAVAILABLE = new Reply(503, "Service Unavailable");

    private final Run run;
    private final Coverage coverage;
    private final Timers timers;
    private final NetworkBearer bearer;
    private final BackOff backOff;
    private final Timer idle, fresh, verdict, retry;
    private Signalling.@Nullable Listener listener;
    private @Nullable Connection connection;
    private boolean registered;
    private long probedNs;

    SipAgent(Run run, Coverage coverage, Parts radio) {
        this.run = run;
        this.coverage = coverage;
        timers = radio.timers();
        backOff = new BackOff(Duration.ofMillis(250), KEEP_ALIVE, radio.host().random());
        idle = timers.timer("SIP keep-alive", KEEP_ALIVE, this::probe);
        fresh = timers.timer("SIP just answered", FRESH_FOR, () -> {});
        verdict = timers.timer(
                "SIP keep-alive answer", SipAccount.ANSWER_WITHIN, () -> lose("The server does not answer."));
        retry = timers.timer("SIP retry", Duration.ZERO, this::onCoverageReport);
        Network plain = Network.plain(Server.PSI, radio.policy().id());
        Network network = new Network(
                plain.psi(),
                plain.clientId(),
                !coverage.station.side.hasDirectLink(),
                plain.stableFor(),
                plain.keepAlive(),
                plain.queueing(),
                plain.keepQueuePlace(),
                plain.resourcePriorities());
        bearer = new NetworkBearer(radio, network, this, this);
    }

    /** Registers if there is coverage, for all that the modem says, and gives the server up if there is none. */
    void onCoverageReport() {
        if (coverage.isReportedDown()) {
            backOff.reset();
            lose(FirstHop.NO_COVERAGE);
        } else if (connection == null) {
            retry.stop();
            connection = new Connection(coverage, requireNonNull(listener), this::onResponse);
            probe();
        }
    }

    private void probe() {
        if (connection == null || verdict.isRunning()) return;
        idle.stop();
        verdict.start();
        probedNs = timers.nowNs();
        connection.request(answer -> answer.accept(Reply.OK), reply -> {});
    }

    private void onResponse() {
        verdict.stop();
        idle.start();
        fresh.start();
        if (registered) return;
        registered = true;
        backOff.reset();
        requireNonNull(listener).onRegistered();
    }

    private void lose(String why) {
        if (connection == null) return;
        hangUp();
        Stream.of(idle, fresh, verdict).forEach(Timer::stop);
        retry.startFor(backOff.nextNs());
        if (!registered) return;
        registered = false;
        requireNonNull(listener).onLost(why);
        coverage.station.display.onServerLost();
    }

    /** The server is not told. */
    void hangUp() {
        if (connection != null) connection.close();
        connection = null;
    }

    boolean isInService() {
        return bearer.isUp();
    }

    @Override
    public void check() {
        if (registered && !fresh.isRunning() && !run.defect().skipsChecks()) probe();
    }

    @Override
    public long unansweredForNs() {
        return registered && verdict.isRunning() ? timers.nowNs() - probedNs : 0;
    }

    @Override
    public void listen(Signalling.Listener given) {
        listener = given;
    }

    @Override
    public InetAddress localAddress() {
        return Fleet.addressOf(coverage.station.number);
    }

    @Override
    public boolean isBehindNat() {
        return false;
    }

    @Override
    public void send(String method, String requestUri, Content content, Consumer<Reply> onReply) {
        Connection open = connection;
        if (open == null) answerSoon(UNAVAILABLE, onReply);
        else if (run.defect().withholds(coverage.station.side, content)) answerSoon(Reply.OK, onReply);
        else open.request(answer -> coverage.server.onRequest(open, method, content, answer), onReply);
    }

    /** The radio then takes its affiliation for granted. */
    @Override
    public void subscribe(String requestUri, Content content, Consumer<Reply> onReply, Consumer<Content> onNotify) {
        answerSoon(new Reply(489, "Bad Event"), onReply);
    }

    private void answerSoon(Reply reply, Consumer<Reply> onReply) {
        timers.timer("SIP answer", Duration.ZERO, () -> onReply.accept(reply)).start();
    }

    @Override
    public Session invite(String requestUri, Content content, Session.Listener caller) {
        return requireNonNull(connection).call(content, caller);
    }

    @Override
    public MediaChannel open(InetAddress local, MediaReceiver receiver) {
        return requireNonNull(connection).openPorts(local, receiver);
    }
}
