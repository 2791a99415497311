package io.talkaround.firmware.keys.lab;

import static java.util.Objects.requireNonNull;

import io.talkaround.firmware.cli.Failure;
import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.security.keys.HeldKeys;
import io.talkaround.protocol.security.keys.TrafficKey;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** What a domain gives one user: keys, and word of the group keys that have expired. */
record Issue(HeldKeys keys, List<Retired> retired) {
    record Retired(McpttId group, int keyId, long expiry) {}

    void installIn(Path state, boolean replace) throws Failure {
        Folders.changeRadio(state, replace, this::addTo);
    }

    /** No key gets a longer life, so an old file cannot bring a retired key back. */
    private HeldKeys addTo(HeldKeys held) {
        HeldKeys all = held.with(requireNonNull(keys.domain()), keys.identities());
        for (McpttId group : keys.groups().keySet()) {
            for (TrafficKey key : keys.groupKeys(group)) {
                all = all.with(
                        group,
                        key.endingBy(find(held, group, key.id())
                                .map(TrafficKey::expiry)
                                .orElse(0L)));
            }
        }
        for (Retired old : retired) {
            Optional<TrafficKey> key = find(all, old.group(), old.keyId());
            if (key.isPresent()) all = all.with(old.group(), key.get().endingBy(old.expiry()));
        }
        return all;
    }

    private static Optional<TrafficKey> find(HeldKeys held, McpttId group, int id) {
        return held.groupKeys(group).stream().filter(key -> key.id() == id).findFirst();
    }
}
