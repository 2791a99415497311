package io.talkaround.protocol.onnetwork.sip;

import io.talkaround.protocol.common.IpLiteral;
import io.talkaround.protocol.common.Transport;
import io.talkaround.protocol.config.SipAccount;
import io.talkaround.protocol.host.FirstHop;
import io.talkaround.protocol.onnetwork.signalling.Content;
import io.talkaround.protocol.onnetwork.signalling.Signalling;
import io.talkaround.protocol.onnetwork.sip.message.SipMessage;
import io.talkaround.protocol.time.Timer;
import io.talkaround.protocol.time.Timers;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** One open link to the server, and everything that is forgotten with it. */
final class Flow {
    /** RFC 3261 17.1.1.1. */
    static final long T1_NS = 500_000_000;

    static final long T2_NS = 8 * T1_NS;
    static final long TIMEOUT_NS = 64 * T1_NS;
    static final int MAX_TRANSACTIONS = 512;
    static final String ALLOW = "INVITE, ACK, CANCEL, BYE, UPDATE, INFO, OPTIONS, MESSAGE, NOTIFY";

    private static final int MAX_DIALOGS = 128;
    private static final long LONGEST_REFRESH_S = 24 * 3600;

    /** What lives in a dialog: a call or a subscription. */
    interface Usage {
        Dialog dialog();

        void onRequest(ServerTransaction transaction, Content content);

        void forget();

        /** The radio is being switched off. */
        void end();
    }

    final SipAccount account;
    final RandomGenerator random;
    final Counts counts;
    final InetSocketAddress local;
    final Digest registrarDigest;
    final Digest digest;
    final Map<String, ClientTransaction> clients = new LinkedHashMap<>();
    final Map<String, ServerTransaction> servers = new LinkedHashMap<>();

    /** By local tag, which is random. */
    final Map<String, Usage> usages = new LinkedHashMap<>();

    private final Timers timers;
    private final FirstHop hop;
    private final Runnable onSilence;
    private List<String> serviceRoute = List.of();
    private boolean closed;

    Flow(
            SipAccount account,
            FirstHop hop,
            InetSocketAddress local,
            Timers timers,
            RandomGenerator random,
            Counts counts,
            Runnable onSilence) {
        this.account = account;
        this.hop = hop;
        this.local = local;
        this.timers = timers;
        this.random = random;
        this.counts = counts;
        this.onSilence = onSilence;
        registrarDigest = new Digest(account.username(), account.password(), this::unique);
        digest = new Digest(account.username(), account.password(), this::unique);
    }

    Timer timer(String name, Runnable onExpiry) {
        return timers.timer(name, Duration.ZERO, () -> {
            timers.countFromNow();
            if (!closed) onExpiry.run();
        });
    }

    /** When to renew what was granted for so many seconds. */
    static long halfOf(long seconds) {
        return TimeUnit.SECONDS.toNanos(Math.max(1, Math.min(seconds, 2 * LONGEST_REFRESH_S))) / 2;
    }

    String unique() {
        return HexFormat.of().toHexDigits(random.nextLong());
    }

    boolean isReliable() {
        return account.transport() != Transport.UDP;
    }

    boolean isClosed() {
        return closed;
    }

    boolean hasRoomForDialog() {
        if (usages.size() < MAX_DIALOGS) return !closed;
        counts.count(Counts.Of.OVER_LIMIT);
        return false;
    }

    void send(SipMessage message) {
        send(message, hop::send);
    }

    void send(SipMessage message, Consumer<byte[]> way) {
        if (closed) return;
        counts.count(Counts.Of.SENT);
        way.accept(message.encode());
    }

    void onSilence() {
        onSilence.run();
    }

    /** With a new branch. Alias lets the server use the connection, as it cannot open one to a radio without a certificate. */
    String via() {
        return "SIP/2.0/" + account.transport() + " " + ownHostPort() + ";branch=z9hG4bK" + unique() + ";rport"
                + (account.transport() == Transport.TLS ? ";alias" : "");
    }

    String contactUri() {
        Matcher user = Pattern.compile(":([^@]+@)").matcher(account.identity());
        return "sip:" + (user.find() ? user.group(1) : "") + ownHostPort() + transportParameter();
    }

    String contact() {
        return "<" + contactUri() + ">;" + Signalling.MCPTT_TAG + ";" + Signalling.ICSI_TAG;
    }

    void setServiceRoute(List<String> uris) {
        serviceRoute = uris;
    }

    /** A dialog to be, along the first hop and the Service-Route (TS 24.229 5.1.2A.1.1). */
    Dialog dialogTo(String requestUri, String to) {
        String first = "sip:" + hostPort(account.host(), account.port()) + transportParameter() + ";lr";
        return new Dialog(
                unique() + unique(),
                account.identity(),
                unique(),
                to,
                requestUri,
                Stream.concat(Stream.of(first), serviceRoute.stream()).toList());
    }

    private String ownHostPort() {
        return hostPort(IpLiteral.format(local.getAddress()), local.getPort());
    }

    private static String hostPort(String host, int port) {
        return (host.contains(":") ? "[" + host + "]" : host) + ":" + port;
    }

    private String transportParameter() {
        return isReliable() ? ";transport=" + account.transport().name().toLowerCase(Locale.ROOT) : "";
    }

    void close() {
        closed = true;
        List.copyOf(usages.values()).forEach(Usage::forget);
        List.copyOf(clients.values()).forEach(ClientTransaction::forget);
        List.copyOf(servers.values()).forEach(ServerTransaction::forget);
    }
}
