package io.talkaround.protocol.onnetwork;

import io.talkaround.protocol.signalling.Content;
import io.talkaround.protocol.signalling.Header;
import io.talkaround.protocol.signalling.Part;
import io.talkaround.protocol.signalling.Reply;
import io.talkaround.protocol.time.Timer;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One piece of state that is kept at the server (RFC 3903). */
final class Publication {
    private static final long LONGEST_REFRESH_S = 24 * 3600;
    private static final int STALE_TAG = 412;

    private final Uplink uplink;
    private final String event;
    private final Supplier<List<Part>> bodies;
    private final Consumer<Reply> onReply;
    private final Timer refresh;
    private @Nullable String tag;

    Publication(Uplink uplink, String event, Supplier<List<Part>> bodies, Consumer<Reply> onReply) {
        this.uplink = uplink;
        this.event = event;
        this.bodies = bodies;
        this.onReply = onReply;
        refresh = uplink.ue.timers().timer(event + " refresh", Duration.ZERO, this::publish);
    }

    void publish() {
        refresh.stop();
        uplink.send("PUBLISH", new Content(headers(Uplink.FOR_EVER), bodies.get()), this::onPublished);
    }

    private void onPublished(Reply reply) {
        if (reply.status() == STALE_TAG && tag != null) {
            tag = null;
            publish();
            return;
        }
        tag = reply.content()
                .token("SIP-ETag")
                .filter(token -> token.matches("[!-~]{1,200}"))
                .orElse(null);
        if (reply.isSuccess()) {
            long seconds = reply.content()
                    .token("Expires")
                    .filter(digits -> digits.matches("[0-9]{1,10}"))
                    .map(Long::valueOf)
                    .orElse(Long.MAX_VALUE);
            refresh.startFor(TimeUnit.SECONDS.toNanos(Math.max(1, Math.min(seconds / 2, LONGEST_REFRESH_S))));
        }
        onReply.accept(reply);
    }

    /** RFC 3903 4.5. */
    void withdraw() {
        if (tag != null) uplink.send("PUBLISH", new Content(headers("0"), List.of()), reply -> {});
        forget();
    }

    void forget() {
        refresh.stop();
        tag = null;
    }

    private List<Header> headers(String expires) {
        Content content = Uplink.request().with("Event", event).with("Expires", expires);
        return (tag == null ? content : content.with("SIP-If-Match", tag)).headers();
    }
}
