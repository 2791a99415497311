package io.talkaround.firmware.codeplug;

import static java.util.stream.Collectors.toSet;

import io.talkaround.firmware.toml.Setting;
import io.talkaround.firmware.toml.Table;
import io.talkaround.protocol.config.Permission;
import java.util.List;
import java.util.Set;

/** Settings that both the user and the groups have. */
final class CommonKeys {
    /** A floor priority is one octet (TS 24.380 8.2.3.2). */
    static final int MAX_PRIORITY = 255;

    private CommonKeys() {}

    static boolean srtp(Table table) {
        return table.get("protection")
                .oneOf(List.of("none", "srtp"))
                .orElse("none")
                .equals("srtp");
    }

    static int priority(Setting setting) {
        return setting.integer(0, MAX_PRIORITY).orElse(0);
    }

    /** Those on offer that the table does not withhold. */
    static Set<Permission> permissions(Table allow, Set<Permission> onOffer) {
        return onOffer.stream()
                .filter(permission -> allow.get(permission.key()).flag().orElse(true))
                .collect(toSet());
    }
}
