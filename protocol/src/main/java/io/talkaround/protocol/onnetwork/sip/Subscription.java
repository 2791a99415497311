package io.talkaround.protocol.onnetwork.sip;

import io.talkaround.protocol.onnetwork.documents.XcapDiff;
import io.talkaround.protocol.onnetwork.signalling.Content;
import io.talkaround.protocol.onnetwork.signalling.Header;
import io.talkaround.protocol.onnetwork.signalling.Reply;
import io.talkaround.protocol.onnetwork.sip.message.Fields;
import io.talkaround.protocol.onnetwork.sip.message.SipMessage;
import io.talkaround.protocol.time.Timer;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;

/** A subscription that is refreshed, and made anew if the server ends it (RFC 6665 4.1). */
final class Subscription implements Flow.Usage {
    private static final long DEFAULT_S = 3600;

    private final Flow flow;
    private final String requestUri;
    private final Content content;
    private final Consumer<Content> onNotify;
    private final Timer refresh;
    private final BackOff backOff;
    private final Consumer<Reply> onReply;
    private boolean answered;
    private Dialog dialog;
    private boolean ended;

    Subscription(Flow flow, String requestUri, Content content, Consumer<Reply> onReply, Consumer<Content> onNotify) {
        this.flow = flow;
        this.requestUri = requestUri;
        this.content = content.with("Contact", flow.contact());
        this.onNotify = onNotify;
        this.onReply = onReply;
        refresh = flow.timer("subscription refresh", this::subscribe);
        backOff = new BackOff(Duration.ofSeconds(2), Duration.ofMinutes(5), flow.random);
        dialog = flow.dialogTo(requestUri, requestUri);
        flow.usages.put(dialog.localTag, this);
    }

    @Override
    public Dialog dialog() {
        return dialog;
    }

    void subscribe() {
        Dialog asked = dialog;
        boolean refreshing = dialog.isEstablished();
        Exchange.start(flow, dialog, "SUBSCRIBE", content, response -> {
            if (ended) return;
            if (refreshing && response.isSuccess()) backOff.reset();
            boolean reported = !answered || (!refreshing && isTokenRefused(response.reply()));
            answered = true;
            if (reported && !response.isSuccess()) forget();
            else if (asked.equals(dialog)) onResponse(response);
            if (reported) onReply.accept(response.reply());
        });
    }

    /** An xcap-diff SUBSCRIBE holds an access token. Once that has expired, only the owner can ask anew. */
    private boolean isTokenRefused(Reply reply) {
        return reply.status() / 100 == 4 && content.token("Event").orElse("").equals(XcapDiff.EVENT);
    }

    private void onResponse(SipMessage response) {
        if (response.isSuccess()) {
            dialog.follow(response);
            long seconds = Fields.seconds(response.value("Expires")).orElse(DEFAULT_S);
            if (seconds == 0) startOver();
            else refresh.startFor(Flow.halfOf(seconds));
        } else startOver();
    }

    @Override
    public void onRequest(ServerTransaction transaction, Content notify) {
        if (!transaction.request.method().equals("NOTIFY")) {
            transaction.respond(ServerTransaction.NOT_ALLOWED);
            return;
        }
        dialog.follow(transaction.request);
        transaction.respond(Reply.OK);
        if (ended) return;
        String state = transaction.request.value("Subscription-State");
        if (state.toLowerCase(Locale.ROOT).startsWith("terminated")) startOver();
        else
            Fields.seconds(Fields.parameter(state, "expires"))
                    .ifPresent(seconds -> refresh.startFor(Flow.halfOf(seconds)));
        onNotify.accept(notify);
    }

    private void startOver() {
        flow.usages.remove(dialog.localTag);
        dialog = flow.dialogTo(requestUri, requestUri);
        flow.usages.put(dialog.localTag, this);
        refresh.startFor(backOff.nextNs());
    }

    /** The dialog stays, for the last NOTIFY. */
    @Override
    public void end() {
        ended = true;
        refresh.stop();
        if (!dialog.isEstablished()) return;
        List<Header> others = content.headers().stream()
                .filter(header -> !header.name().equalsIgnoreCase("Expires"))
                .toList();
        Exchange.start(flow, dialog, "SUBSCRIBE", new Content(others, List.of()).with("Expires", "0"), response -> {});
    }

    @Override
    public void forget() {
        ended = true;
        refresh.stop();
        flow.usages.remove(dialog.localTag);
    }
}
