package io.talkaround.protocol.media.speech;

import io.talkaround.protocol.common.Via;
import io.talkaround.protocol.time.Timers;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Remembers for a few seconds which way each group's last burst came, so that the answer can go back the same way. */
public final class Answerback {
    private static final long LASTS_NS = 5_000_000_000L;

    private static final class Burst {
        @Nullable
        Via via;

        long endedNs;
    }

    private final Timers timers;
    private final Map<String, Burst> last = new HashMap<>();

    Answerback(Timers timers) {
        this.timers = timers;
    }

    /** Null for a burst that either way would answer. */
    public void note(String group, @Nullable Via via) {
        Burst burst = last.computeIfAbsent(group, first -> new Burst());
        burst.via = via;
        burst.endedNs = timers.nowNs();
    }

    public @Nullable Via wayTo(String group) {
        Burst burst = last.get(group);
        return burst != null && timers.nowNs() - burst.endedNs < LASTS_NS ? burst.via : null;
    }
}
