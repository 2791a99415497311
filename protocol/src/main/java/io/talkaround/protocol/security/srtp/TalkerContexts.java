package io.talkaround.protocol.security.srtp;

import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.security.keys.Derivations;
import io.talkaround.protocol.security.keys.TrafficKey;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The contexts of those who talk under one GMK. Groups that share a key share these too. */
final class TalkerContexts {
    /** Past this many, the one who has been silent longest is forgotten. */
    static final int MAX_TALKERS = 512;

    private static final long IN_USE_NS = Duration.ofMinutes(5).toNanos();

    private record Talker(int gukId, Context context) {}

    final TrafficKey gmk;
    private final Talker own;

    /** The latest first. */
    private final List<Talker> others = new ArrayList<>();

    private long inUseUntilNs = Long.MIN_VALUE;

    TalkerContexts(TrafficKey gmk, McpttId user) {
        this.gmk = gmk;
        int gukId = Derivations.gukId(gmk, user.toString());
        own = new Talker(gukId, Context.ofTalker(gmk, gukId));
    }

    /** Its times and status may have changed. */
    boolean isOf(TrafficKey key) {
        return key.id() == gmk.id()
                && key.secret().equals(gmk.secret())
                && key.rand().equals(gmk.rand())
                && key.rocEvery() == gmk.rocEvery();
    }

    void onUsed(long nowNs) {
        inUseUntilNs = nowNs + IN_USE_NS;
    }

    /** Whether authentic speech has gone or come under this key lately. */
    boolean isInUse(long nowNs) {
        return nowNs < inUseUntilNs;
    }

    Context own() {
        return own.context;
    }

    @Nullable
    Context find(int gukId) {
        if (gukId == own.gukId) return own.context;
        for (int i = 0; i < others.size(); i++) {
            if (others.get(i).gukId != gukId) continue;
            if (i > 0) others.add(0, others.remove(i));
            return others.get(0).context;
        }
        return null;
    }

    /** For a context that has opened a packet. A forger gets no place. */
    void add(int gukId, Context context) {
        if (others.size() == MAX_TALKERS) others.remove(MAX_TALKERS - 1);
        others.add(0, new Talker(gukId, context));
    }
}
