package io.talkaround.protocol.offnetwork.session;

import io.talkaround.protocol.time.LinkDelay;
import io.talkaround.protocol.time.Timer;
import io.talkaround.protocol.time.Timers;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** The news of an upgrade, while it waits for the talker to answer the request for the floor. */
final class HeldAnnouncement {
    private static final Duration WAITS_AT_MOST = Duration.ofMillis(200);

    private final Timer wait;
    private final LinkDelay link;
    private @Nullable Runnable announce;

    HeldAnnouncement(Timers timers) {
        link = timers.link();
        wait = timers.timer("upgrade wait", WAITS_AT_MOST, this::release);
    }

    void hold(Runnable announcement) {
        announce = announcement;
        wait.startFor(Math.max(wait.valueNs(), link.roundTripNs()));
    }

    void release() {
        Runnable held = announce;
        drop();
        if (held != null) held.run();
    }

    void drop() {
        announce = null;
        wait.stop();
    }
}
