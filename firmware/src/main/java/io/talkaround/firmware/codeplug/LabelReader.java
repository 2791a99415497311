package io.talkaround.firmware.codeplug;

import io.talkaround.firmware.toml.Setting;
import io.talkaround.firmware.toml.Table;
import io.talkaround.protocol.common.McpttId;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/** Gathers the labels of one codeplug, from wherever they stand. */
final class LabelReader {
    private final Map<McpttId, String> users = new HashMap<>();
    private final Map<McpttId, Integer> lines = new HashMap<>();
    private final Map<String, String> groups = new HashMap<>();

    void readUser(Table table, Optional<McpttId> id) {
        Setting key = table.get("label");
        Optional<String> label = key.text(Values::label);
        if (id.isEmpty() || label.isEmpty()) return;
        String before = users.putIfAbsent(id.get(), label.get());
        Integer line = lines.putIfAbsent(id.get(), key.line());
        if (before != null && !before.equals(label.get())) {
            key.refuse(id.get() + " has another label on line " + line + ". Give a user one label.");
        }
    }

    void readGroup(Table table, Optional<String> name) {
        table.get("label").text(Values::label).ifPresent(label -> name.ifPresent(it -> groups.put(it, label)));
    }

    Labels labels() {
        return new Labels(users, groups);
    }
}
