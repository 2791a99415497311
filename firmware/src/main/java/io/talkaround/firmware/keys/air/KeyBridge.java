package io.talkaround.firmware.keys.air;

import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.offnetwork.spread.Changeover;
import io.talkaround.protocol.security.keys.HeldKeys;
import io.talkaround.protocol.security.keys.TrafficKey;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The keys that calls use at each step from the old to the new. A key that is not active is heard, but not talked under. */
record KeyBridge(HeldKeys before, HeldKeys after) {
    private static final long NEVER = Instant.MAX.getEpochSecond();

    /** Null once the new keys alone count. */
    @Nullable
    HeldKeys at(Changeover.Step step) {
        return switch (step) {
            case READY -> talkingUnder(before, after);
            case SWITCHED -> talkingUnder(after, before);
            case DONE -> null;
        };
    }

    private static HeldKeys talkingUnder(HeldKeys spoken, HeldKeys heard) {
        Map<McpttId, List<TrafficKey>> groups = new HashMap<>(spoken.groups());
        for (McpttId group : heard.groups().keySet()) {
            List<TrafficKey> own = good(spoken, group), all = new ArrayList<>();
            for (TrafficKey key : good(heard, group)) {
                if (own.stream().noneMatch(each -> each.id() == key.id()))
                    all.add(own.isEmpty() ? key : key.valid(NEVER, 0));
            }
            all.addAll(own);
            groups.put(group, List.copyOf(all));
        }
        return new HeldKeys(spoken.domain(), spoken.identities(), groups);
    }

    private static List<TrafficKey> good(HeldKeys keys, McpttId group) {
        return keys.groupKeys(group).stream().filter(key -> !key.isRevoked()).toList();
    }
}
