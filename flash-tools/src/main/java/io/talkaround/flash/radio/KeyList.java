package io.talkaround.flash.radio;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.talkaround.flash.slot.Membership;
import io.talkaround.flash.slot.Store;
import java.net.URLDecoder;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Which keys a radio holds and until when, from the firmware's files as docs/keys.md gives them. It keeps no secret. */
final class KeyList {
    private static final long NTP_TO_UNIX = 2_208_988_800L;

    /**
     * A group key, or all the identity keys of a user.
     *
     * @param id empty for identity keys
     * @param until Unix seconds; 0 for ever
     */
    record Key(String kind, String owner, String id, long until, boolean revoked) {}

    private final Map<String, Key> keys = new LinkedHashMap<>();
    private long period, offset;

    private KeyList() {}

    /** Those that a bundle has brought stand for what the firmware is about to hold. */
    static List<Key> of(Store store) {
        KeyList list = new KeyList();
        byte[] file = store.small(Membership.NEW_KEYS);
        for (String line : new String(file.length > 0 ? file : store.small(Membership.KEYS), UTF_8).split("\n", -1)) {
            try {
                list.add(line.split(" ", -1));
            } catch (IllegalArgumentException damaged) {
                // The firmware reports that.
            }
        }
        return List.copyOf(list.keys.values());
    }

    private void add(String[] fields) {
        if (fields[0].equals("domain") && fields.length > 3) {
            period = Long.parseLong(fields[2]);
            offset = Long.parseLong(fields[3]);
        } else if (fields[0].equals("identity") && fields.length > 2) {
            long until = (Long.parseLong(fields[2]) + 1) * period + offset - NTP_TO_UNIX;
            keys.put(fields[1], new Key("identity", URLDecoder.decode(fields[1], UTF_8), "", until, false));
        } else if (fields[0].equals("group") && fields.length > 8 && fields[2].length() == 8) {
            String group = URLDecoder.decode(fields[1], UTF_8);
            keys.put(
                    group + " " + fields[2],
                    new Key("group", group, fields[2], Long.parseLong(fields[6]), fields[8].equals("REVOKED")));
        }
    }
}
