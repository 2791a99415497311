package io.talkaround.protocol.onnetwork.floor;

import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.time.Timer;
import io.talkaround.protocol.time.Timers;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * Floor Taken or Floor Idle has come during the own turn. Either it is late, or a Floor Revoke was lost and nobody hears
 * the user. 6.2.4.1 discards it, so the turn goes on until something else shows which.
 */
final class Doubt {
    private static final Duration ASKS_AFTER = Duration.ofSeconds(1);

    /** The last words of the talker before are over by then. */
    private static final long STRAGGLES_NS = 300_000_000;

    private static final int PACKETS_OF_PROOF = 10;

    private final Timers timers;
    private final Timer question;
    private @Nullable McpttId rival;
    private boolean raised;
    private boolean taken;
    private long sinceNs;
    private int packets;

    /** {@code ask} sends a Floor Request, which a server answers with Floor Granted if the turn stands. */
    Doubt(Timers timers, Runnable ask) {
        this.timers = timers;
        question = timers.timer("floor in doubt", ASKS_AFTER, ask);
    }

    void raise() {
        if (raised) return;
        raised = true;
        question.start();
    }

    void raise(@Nullable McpttId talker) {
        raise();
        rival = talker;
        if (taken) return;
        taken = true;
        sinceNs = timers.nowNs();
        packets = 0;
    }

    /** Whether a refusal is the answer to the question, and not a late one to the press. */
    boolean hasAsked() {
        return raised && !question.isRunning();
    }

    /** Counts a packet of another's speech, and returns whether the floor is that user's. */
    boolean isProvenBySpeech() {
        return taken && timers.nowNs() - sinceNs >= STRAGGLES_NS && ++packets >= PACKETS_OF_PROOF;
    }

    @Nullable
    McpttId rival() {
        return rival;
    }

    void end() {
        raised = false;
        taken = false;
        question.stop();
    }
}
