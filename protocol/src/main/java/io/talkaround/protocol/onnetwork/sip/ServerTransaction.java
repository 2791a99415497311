package io.talkaround.protocol.onnetwork.sip;

import static java.util.Objects.requireNonNull;

import io.talkaround.protocol.onnetwork.signalling.Content;
import io.talkaround.protocol.onnetwork.signalling.Reply;
import io.talkaround.protocol.onnetwork.sip.message.SipMessage;
import io.talkaround.protocol.time.Timer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One request from the server (RFC 3261 17.2). It also repeats a 2xx to an INVITE until the ACK (13.3.1.4). */
final class ServerTransaction {
    static final Reply NO_SUCH_CALL = new Reply(481, "Call/Transaction Does Not Exist");
    static final Reply NOT_ALLOWED = new Reply(405, "Method Not Allowed", Content.NONE.with("Allow", Flow.ALLOW));

    /** Without its body. */
    final SipMessage request;

    /** For the To of the responses. */
    final String tag;

    Runnable onCancel = () -> {};
    Consumer<Content> onAck = ack -> {};
    Runnable onNoAck = () -> {};

    private final Flow flow;
    private final Consumer<byte[]> back;
    private final Timer repeat;
    private final Timer limit;
    private long intervalNs = Flow.T1_NS;
    private @Nullable SipMessage last;
    private boolean awaitsAck;

    ServerTransaction(Flow flow, SipMessage request, Consumer<byte[]> back, String tag) {
        this.flow = flow;
        this.request = request.withoutBody();
        this.back = back;
        this.tag = tag;
        repeat = flow.timer("SIP timer G", this::repeat);
        limit = flow.timer("SIP timer H or J", this::onLimit);
        flow.servers.put(keyOf(request, request.method()), this);
    }

    /** The branch is left out, since the ACK to a 2xx has one of its own. */
    static String keyOf(SipMessage request, String method) {
        return String.join(
                " ", request.value("Call-ID"), request.tag("From"), Long.toString(request.sequence()), method);
    }

    boolean hasResponded() {
        return last != null;
    }

    boolean isAnswered() {
        return last != null && last.status() >= 200;
    }

    boolean isOver() {
        return isAnswered() && !(awaitsAck && requireNonNull(last).isSuccess());
    }

    void respond(Reply reply) {
        if (isAnswered() || flow.isClosed()) return;
        SipMessage response = request.response(reply, tag);
        if (reply.status() > 100 && reply.status() < 300) response = response.copying("Record-Route", request);
        last = response;
        if (isAnswered()) {
            awaitsAck = request.method().equals("INVITE");
            if (awaitsAck && (reply.isSuccess() || !flow.isReliable())) repeat.startFor(intervalNs);
            limit.startFor(Flow.TIMEOUT_NS);
        }
        flow.send(response, back);
    }

    void sendAgain(Consumer<byte[]> way) {
        if (last == null) return;
        flow.counts.count(Counts.Of.RETRANSMITTED);
        flow.send(last, way);
    }

    void acknowledge(Content ack) {
        if (!awaitsAck) return;
        awaitsAck = false;
        repeat.stop();
        onAck.accept(ack);
    }

    private void repeat() {
        intervalNs = Math.min(2 * intervalNs, Flow.T2_NS);
        repeat.startFor(intervalNs);
        sendAgain(back);
    }

    private void onLimit() {
        forget();
        if (awaitsAck) onNoAck.run();
    }

    void forget() {
        repeat.stop();
        limit.stop();
        flow.servers.remove(keyOf(request, request.method()));
    }
}
