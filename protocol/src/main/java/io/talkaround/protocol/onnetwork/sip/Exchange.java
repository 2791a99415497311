package io.talkaround.protocol.onnetwork.sip;

import static java.util.Objects.requireNonNull;

import io.talkaround.protocol.onnetwork.signalling.Content;
import io.talkaround.protocol.onnetwork.sip.message.SipMessage;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One request as its user sees it: sent again with credentials when challenged, and acknowledged if it is an INVITE. */
final class Exchange {
    private static final int MAX_CHALLENGES = 4;
    private static final int MAX_FORKS = 8;

    private final Flow flow;
    private final Dialog dialog;
    private final String method;
    private final Content content;
    private final Consumer<SipMessage> onResponse;
    private final Digest digest;
    private final Set<String> answeredRealms = new HashSet<>();
    private final Map<String, SipMessage> acks = new HashMap<>();
    private @Nullable ClientTransaction transaction;
    private int challenges;
    private boolean cancelled;
    private boolean finished;

    private Exchange(Flow flow, Dialog dialog, String method, Content content, Consumer<SipMessage> onResponse) {
        this.flow = flow;
        this.dialog = dialog;
        this.method = method;
        // RFC 4028 7.1
        this.content = content.token("Supported").isPresent() ? content : content.with("Supported", "timer");
        this.onResponse = onResponse;
        digest = method.equals("REGISTER") ? flow.registrarDigest : flow.digest;
    }

    /** The callback gets one final response, and before it the provisional ones of an INVITE. */
    static Exchange start(Flow flow, Dialog dialog, String method, Content content, Consumer<SipMessage> onResponse) {
        Exchange exchange = new Exchange(flow, dialog, method, content, onResponse);
        exchange.send();
        return exchange;
    }

    static void bye(Flow flow, Dialog dialog) {
        start(flow, dialog, "BYE", Content.NONE, response -> {});
    }

    void cancel() {
        cancelled = true;
        requireNonNull(transaction).cancel();
    }

    private void send() {
        SipMessage request = digest.sign(dialog.request(method, flow.via()).with(content));
        transaction = new ClientTransaction(flow, request, response -> onResponse(request, response));
        transaction.start();
    }

    private void onResponse(SipMessage request, SipMessage response) {
        boolean invite = method.equals("INVITE");
        if (invite && response.isSuccess()) acknowledge(request, response);
        if (finished || (response.status() < 200 && !invite)) return;
        boolean challenged = response.status() == 401 || response.status() == 407;
        if (challenged && !cancelled && challenges++ < MAX_CHALLENGES && digest.learn(response, answeredRealms)) {
            send();
            return;
        }
        finished = response.status() >= 200;
        onResponse.accept(response);
    }

    /** RFC 3261 13.2.2.4. A dialog that comes second, or after the call was given up, is ended at once. */
    private void acknowledge(SipMessage invite, SipMessage response) {
        SipMessage ack = acks.get(response.tag("To"));
        if (ack != null) {
            flow.counts.count(Counts.Of.RETRANSMITTED);
            flow.send(ack);
        } else if (acks.size() < MAX_FORKS) {
            boolean unwanted = finished && invite.tag("To").isEmpty();
            Dialog answered = unwanted ? dialog.fork() : dialog;
            answered.follow(response);
            ack = answered.request("ACK", invite.sequence(), flow.via())
                    .copying("Authorization", invite)
                    .copying("Proxy-Authorization", invite);
            acks.put(response.tag("To"), ack);
            flow.send(ack);
            if (unwanted) bye(flow, answered);
        }
    }
}
