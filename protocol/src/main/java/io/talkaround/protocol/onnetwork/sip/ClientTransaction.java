package io.talkaround.protocol.onnetwork.sip;

import io.talkaround.protocol.onnetwork.signalling.Reply;
import io.talkaround.protocol.onnetwork.sip.message.SipMessage;
import io.talkaround.protocol.time.Timer;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** One request until its final response (RFC 3261 17.1). Every 2xx to an INVITE is passed on (RFC 6026). */
final class ClientTransaction {
    /** How long a call may ring: a proxy's timer C (RFC 3261 16.6). */
    private static final long RINGING_NS = TimeUnit.MINUTES.toNanos(3);

    private final Flow flow;
    private final SipMessage request;
    private final String key;
    private final Consumer<SipMessage> onResponse;
    private final Timer repeat;
    private final Timer silence;
    private final Timer limit;
    private long intervalNs = Flow.T1_NS;
    private boolean proceeding;
    private boolean cancelled;
    private int outcome;

    ClientTransaction(Flow flow, SipMessage request, Consumer<SipMessage> onResponse) {
        this.flow = flow;
        this.request = request;
        this.onResponse = onResponse;
        key = keyOf(request);
        repeat = flow.timer("SIP timer A or E", this::repeat);
        silence = flow.timer("SIP answer", flow::onSilence);
        limit = flow.timer("SIP timer B or F", this::onLimit);
    }

    static String keyOf(SipMessage message) {
        return message.via("branch") + " " + message.sequenceMethod();
    }

    void start() {
        if (flow.clients.size() >= Flow.MAX_TRANSACTIONS)
            flow.clients.values().stream()
                    .filter(each -> !each.isPending())
                    .findFirst()
                    .ifPresent(ClientTransaction::forget);
        if (flow.clients.size() >= Flow.MAX_TRANSACTIONS || flow.isClosed()) {
            flow.counts.count(Counts.Of.OVER_LIMIT);
            flow.timer("SIP refusal", () -> answerSelf(503, "Too Many Requests Under Way"))
                    .start();
            return;
        }
        flow.clients.put(key, this);
        if (!flow.isReliable()) repeat.startFor(intervalNs);
        // Some servers ignore OPTIONS, so the keep-alive judges its silence itself.
        if (!request.method().equals("OPTIONS"))
            silence.startFor(flow.account.answerWithin().toNanos());
        limit.startFor(Flow.TIMEOUT_NS);
        flow.send(request);
    }

    boolean isPending() {
        return outcome == 0;
    }

    void onResponse(SipMessage response) {
        silence.stop();
        if (response.status() < 200) onProvisional(response);
        else if (isInvite()) onFinalToInvite(response);
        else {
            forget();
            onResponse.accept(response);
        }
    }

    private void onProvisional(SipMessage response) {
        if (!isPending()) return;
        boolean first = !proceeding;
        proceeding = true;
        intervalNs = Flow.T2_NS;
        if (isInvite()) repeat.stop();
        if (first && cancelled) sendCancel();
        else if (first && isInvite() && request.tag("To").isEmpty()) limit.startFor(RINGING_NS);
        onResponse.accept(response);
    }

    private void onFinalToInvite(SipMessage response) {
        boolean first = isPending();
        if (first) {
            outcome = response.status();
            repeat.stop();
            limit.startFor(Flow.TIMEOUT_NS);
        }
        if (!response.isSuccess()) flow.send(sibling("ACK", response));
        if (first || response.isSuccess()) onResponse.accept(response);
    }

    /** 9.1: not before a provisional response. */
    void cancel() {
        if (cancelled || !isPending()) return;
        cancelled = true;
        if (proceeding) sendCancel();
    }

    private void sendCancel() {
        limit.startFor(Flow.TIMEOUT_NS);
        new ClientTransaction(flow, sibling("CANCEL", request), response -> {}).start();
    }

    /** 9.1, 17.1.1.3. */
    private SipMessage sibling(String method, SipMessage withTo) {
        SipMessage sibling = SipMessage.request(method, request.subject());
        for (String name : List.of("Via", "Route", "Max-Forwards", "From", "Call-ID"))
            sibling = sibling.copying(name, request);
        return sibling.copying("To", withTo).with("CSeq", request.sequence() + " " + method);
    }

    private void repeat() {
        intervalNs = isInvite() ? 2 * intervalNs : Math.min(2 * intervalNs, Flow.T2_NS);
        repeat.startFor(intervalNs);
        flow.counts.count(Counts.Of.RETRANSMITTED);
        flow.send(request);
    }

    private void onLimit() {
        boolean ringing = isPending() && isInvite() && proceeding && !cancelled;
        if (ringing) cancel();
        else forget();
        if (!isPending()) return;
        outcome = 408;
        answerSelf(408, "Request Timeout");
    }

    /** 8.1.3.1. */
    private void answerSelf(int status, String reason) {
        onResponse.accept(request.response(new Reply(status, reason), "local"));
    }

    private boolean isInvite() {
        return request.method().equals("INVITE");
    }

    void forget() {
        Stream.of(repeat, silence, limit).forEach(Timer::stop);
        flow.clients.remove(key);
    }
}
