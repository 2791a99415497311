package io.talkaround.protocol.onnetwork.sip;

import io.talkaround.protocol.onnetwork.signalling.Content;
import io.talkaround.protocol.onnetwork.signalling.Reply;
import io.talkaround.protocol.onnetwork.sip.message.Fields;
import io.talkaround.protocol.onnetwork.sip.message.SipMessage;
import io.talkaround.protocol.time.Timer;
import java.util.Optional;
import java.util.concurrent.TimeUnit;

/** Ends a session that nobody refreshes (RFC 4028). */
final class SessionTimer {
    private static final long DEFAULT_S = 1800;
    private static final long SHORTEST_S = 90;
    private static final long MARGIN_NS = TimeUnit.SECONDS.toNanos(32);
    private static final String FIELD = "Session-Expires";

    private final Runnable onRefreshDue;
    private final Timer refresh;
    private final Timer expiry;
    private long intervalS = DEFAULT_S;
    private long minimumS;
    private boolean refreshes;
    private boolean triedOnce;

    SessionTimer(Flow flow, Runnable onRefreshDue, Runnable onExpired) {
        this.onRefreshDue = onRefreshDue;
        refresh = flow.timer("session refresh", this::onRefresh);
        expiry = flow.timer("session expiry", onExpired);
    }

    /** A refresh that is refused has a second try while the session lasts (10). */
    private void onRefresh() {
        if (!triedOnce) refresh.startFor(TimeUnit.SECONDS.toNanos(intervalS) / 3);
        triedOnce = true;
        onRefreshDue.run();
    }

    /** 7.1, 7.4: the first request leaves the choice of refresher open, and later ones keep it. */
    Content ask(Content request) {
        String refresher = !expiry.isRunning() ? "" : refreshes ? ";refresher=uac" : ";refresher=uas";
        Content asking = request.with("Supported", "timer").with(FIELD, Math.max(intervalS, minimumS) + refresher);
        return minimumS == 0 ? asking : asking.with("Min-SE", Long.toString(minimumS));
    }

    /** Returns whether the response is a 422 that a longer interval will satisfy (7.3). */
    boolean lengthen(SipMessage response) {
        long wanted = Fields.seconds(response.value("Min-SE")).orElse(0);
        if (response.status() != 422 || wanted <= Math.max(intervalS, minimumS)) return false;
        intervalS = wanted;
        minimumS = wanted;
        return true;
    }

    /** 7.2. */
    void onAccepted(SipMessage response) {
        String granted = response.value(FIELD);
        stop();
        Fields.seconds(granted)
                .ifPresent(seconds ->
                        run(seconds, !Fields.parameter(granted, "refresher").equals("uas")));
    }

    /** The 422 that a request deserves, if any (9). */
    static Optional<Reply> refusalOf(SipMessage request) {
        return request.tokens("Supported").contains("timer")
                        && Fields.seconds(request.value(FIELD)).orElse(DEFAULT_S) < SHORTEST_S
                ? Optional.of(new Reply(
                        422, "Session Interval Too Small", Content.NONE.with("Min-SE", Long.toString(SHORTEST_S))))
                : Optional.empty();
    }

    /** Adds the fields of a 2xx (9). */
    Content accept(SipMessage request, Content response) {
        boolean supported = request.tokens("Supported").contains("timer")
                || request.tokens("Require").contains("timer");
        minimumS = Math.max(minimumS, Fields.seconds(request.value("Min-SE")).orElse(0)); // 7.4
        run(
                Fields.seconds(request.value(FIELD)).orElse(Math.max(intervalS, Math.max(SHORTEST_S, minimumS))),
                !supported
                        || !Fields.parameter(request.value(FIELD), "refresher").equals("uac"));
        Content granted = response.with("Supported", "timer")
                .with(FIELD, intervalS + (refreshes ? ";refresher=uas" : ";refresher=uac"));
        return supported ? granted.with("Require", "timer") : granted;
    }

    /** 10. */
    private void run(long seconds, boolean ownTurn) {
        intervalS = Math.max(seconds, 2);
        refreshes = ownTurn;
        triedOnce = false;
        long intervalNs = TimeUnit.SECONDS.toNanos(intervalS);
        stop();
        if (refreshes) refresh.startFor(intervalNs / 2);
        expiry.startFor(refreshes ? intervalNs : intervalNs - Math.min(MARGIN_NS, intervalNs / 3));
    }

    void stop() {
        refresh.stop();
        expiry.stop();
    }
}
