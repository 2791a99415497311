package io.talkaround.firmware.keys.ring;

import io.talkaround.protocol.security.keys.Domain;
import io.talkaround.protocol.security.keys.HeldKeys;
import io.talkaround.protocol.security.keys.IdentityKeys;
import io.talkaround.protocol.security.keys.TrafficKey;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Which keys are held and until when, for {@code status} and {@code keys list}. It holds no secret. */
public final class KeyReport {
    private KeyReport() {}

    public static List<Map<String, String>> of(HeldKeys keys, long utcSeconds) {
        List<Map<String, String>> rows = new ArrayList<>();
        Domain domain = keys.domain();
        if (domain != null) {
            rows.add(row("domain", domain.kmsUri(), domain.validFrom(), domain.validTo(), utcSeconds));
            List<IdentityKeys> sets = new ArrayList<>(keys.identities());
            sets.sort(Comparator.comparing(IdentityKeys::uri));
            for (int first = 0, last = 0; last < sets.size(); last++) {
                IdentityKeys set = sets.get(last);
                if (last + 1 < sets.size() && follows(sets.get(last + 1), set)) continue;
                rows.add(row(
                        "identity",
                        set.uri(),
                        domain.startOf(sets.get(first).period()),
                        domain.startOf(set.period() + 1),
                        utcSeconds));
                first = last + 1;
            }
        }
        new TreeMap<>(keys.groups()).forEach((group, gmks) -> {
            for (TrafficKey gmk : gmks) {
                Map<String, String> row = row("group", group.toString(), gmk.activation(), gmk.expiry(), utcSeconds);
                if (gmk.status() == TrafficKey.Status.REVOKED) row.put("state", "revoked");
                row.put("id", gmk.name());
                rows.add(row);
            }
        });
        return rows;
    }

    private static boolean follows(IdentityKeys next, IdentityKeys set) {
        return next.uri().equals(set.uri()) && next.period() == set.period() + 1;
    }

    private static Map<String, String> row(String kind, String owner, long from, long until, long now) {
        Map<String, String> row = new LinkedHashMap<>();
        row.put("kind", kind);
        row.put("for", owner);
        row.put("state", until != 0 && now >= until ? "expired" : now < from ? "pending" : "active");
        if (from != 0 && from != Instant.MAX.getEpochSecond())
            row.put("from", Instant.ofEpochSecond(from).toString());
        if (until != 0) row.put("until", Instant.ofEpochSecond(until).toString());
        return row;
    }
}
