package io.talkaround.firmware.keys.lab;

import static java.util.Objects.requireNonNull;

import io.talkaround.firmware.cli.Failure;
import io.talkaround.firmware.keys.ring.KeyLine;
import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.security.keys.Domain;
import io.talkaround.protocol.security.keys.HeldKeys;
import io.talkaround.protocol.security.keys.IdentityKeys;
import io.talkaround.protocol.security.keys.TrafficKey;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;

/** What a domain gives one user: keys, and word of the group keys that have expired or are revoked. */
record Issue(HeldKeys keys, List<Retired> retired) {
    record Retired(McpttId group, int keyId, long expiry, boolean revoked) {
        static final String KIND = "retired";
        private static final String REVOKED = "revoked";

        static Retired read(KeyLine in) {
            return new Retired(
                    McpttId.of(in.text()),
                    HexFormat.fromHexDigits(in.text()),
                    in.number(),
                    in.hasMore() && in.text().equals(REVOKED));
        }

        String line() {
            return KeyLine.of(KIND, group, HexFormat.of().toHexDigits(keyId), expiry) + (revoked ? " " + REVOKED : "");
        }
    }

    Domain domain() {
        return requireNonNull(keys.domain());
    }

    /** False if the radio has later keys, and is left as it is. */
    boolean installIn(Path state, boolean replace) throws Failure {
        Folders.changeRadio(state, replace, held -> {
            warnOfAnotherUser(state, held);
            return addTo(held);
        });
        if (!isOutdatedFor(Folders.readRadio(state))) return true;
        Folders.warn("These keys were issued before a radio was shut out, and " + state
                + " has later ones. Nothing is changed.");
        return false;
    }

    private void warnOfAnotherUser(Path state, HeldKeys held) {
        List<String> users = held.identities().stream().map(IdentityKeys::uri).toList();
        String user = keys.identities().get(0).uri();
        if (!users.isEmpty() && !users.contains(user))
            Folders.warn(state + " has the keys of " + users.get(0) + ", and these are for " + user
                    + ". Is it the right radio? Letter case counts in an ID.");
    }

    private boolean isOutdatedFor(HeldKeys held) {
        return held.domain() != null && held.domain().succeeds(domain());
    }

    /** No key gets a longer life, so an old file cannot bring a retired key back. */
    HeldKeys addTo(HeldKeys held) {
        if (isOutdatedFor(held)) return held;
        HeldKeys all = held.with(domain(), keys.identities());
        for (McpttId group : keys.groups().keySet()) {
            if (domain().succeeds(held.domain())) all = revokeForgotten(all, group);
            for (TrafficKey key : keys.groupKeys(group)) {
                all = all.with(
                        group,
                        key.endingBy(find(held, group, key.id())
                                .map(TrafficKey::expiry)
                                .orElse(0L)));
            }
        }
        for (Retired old : retired) {
            TrafficKey key = find(all, old.group(), old.keyId()).orElse(null);
            if (key != null) all = all.with(old.group(), (old.revoked() ? key.revoked() : key).endingBy(old.expiry()));
        }
        return all;
    }

    /** A radio that has been away for long holds keys so old that the domain no longer names them. */
    private HeldKeys revokeForgotten(HeldKeys held, McpttId group) {
        HeldKeys all = held;
        for (TrafficKey key : held.groupKeys(group)) {
            if (find(keys, group, key.id()).isEmpty() && retired.stream().noneMatch(old -> old.keyId() == key.id()))
                all = all.with(group, key.revoked());
        }
        return all;
    }

    private static Optional<TrafficKey> find(HeldKeys held, McpttId group, int id) {
        return held.groupKeys(group).stream().filter(key -> key.id() == id).findFirst();
    }
}
