package io.talkaround.protocol.onnetwork.service;

import io.talkaround.protocol.onnetwork.signalling.Content;
import io.talkaround.protocol.onnetwork.signalling.Header;
import io.talkaround.protocol.onnetwork.signalling.Part;
import io.talkaround.protocol.onnetwork.signalling.Reply;
import io.talkaround.protocol.time.Timer;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One piece of state that is kept at the server (RFC 3903). */
final class Publication {
    /** A server that restarts behind its proxy forgets what was published, and nothing else would show it. */
    private static final long LONGEST_REFRESH_S = 1800;

    private static final int STALE_TAG = 412;

    private final Uplink uplink;
    private final String event;
    private final Supplier<List<Part>> bodies;
    private final BooleanSupplier isEmpty;
    private final Consumer<Reply> onReply;
    private final Timer refresh;
    private @Nullable String tag;
    private String wantedSeconds = Uplink.FOR_EVER;

    /** State that {@code isEmpty} is published with no lifetime (TS 24.379 9.2.1.2). */
    Publication(
            Uplink uplink,
            String event,
            Supplier<List<Part>> bodies,
            BooleanSupplier isEmpty,
            Consumer<Reply> onReply) {
        this.isEmpty = isEmpty;
        this.uplink = uplink;
        this.event = event;
        this.bodies = bodies;
        this.onReply = onReply;
        refresh = uplink.timers.timer(event + " refresh", Duration.ZERO, this::publish);
    }

    void publish() {
        refresh.stop();
        if (isEmpty.getAsBoolean()) {
            uplink.send("PUBLISH", new Content(headers("0"), bodies.get()), onReply);
            tag = null;
        } else {
            uplink.send("PUBLISH", new Content(headers(wantedSeconds), bodies.get()), this::onPublished);
        }
    }

    private void onPublished(Reply reply) {
        if (reply.status() == STALE_TAG && tag != null) {
            tag = null;
            publish();
            return;
        }
        if (reply.status() == Reply.BAD_REQUEST.status() && wantedSeconds.equals(Uplink.FOR_EVER)) {
            wantedSeconds = Long.toString(2 * LONGEST_REFRESH_S); // some parsers stop at 31 bits
            publish();
            return;
        }
        if (!reply.isSuccess()) wantedSeconds = Uplink.FOR_EVER;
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
