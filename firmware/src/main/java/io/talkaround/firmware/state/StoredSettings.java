package io.talkaround.firmware.state;

import io.talkaround.firmware.cli.FileTrouble;
import io.talkaround.hal.panel.Panel;
import io.talkaround.protocol.config.Group;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The selected group and the volume, as the user left them. The core changes them, and the worker stores them. */
public final class StoredSettings {
    private static final int FORMAT = 1;
    private static final String GROUP = "group", VOLUME = "volume";

    private final @Nullable DurableFile file;
    private final List<Group> groups;
    private final Consumer<String> fault;
    private final Map<String, String> values = new TreeMap<>();
    private List<String> stored = List.of();
    private boolean failing;

    /** With no disk nothing is remembered. */
    public StoredSettings(@Nullable Disk disk, List<Group> groups, Consumer<String> fault) {
        this.file = disk == null ? null : new DurableFile(disk, "settings", FORMAT);
        this.groups = groups;
        this.fault = fault;
        try {
            for (String line : file == null ? List.<String>of() : file.load(fault)) {
                int space = line.indexOf(' ');
                if (space > 0) values.put(line.substring(0, space), line.substring(space + 1));
            }
            stored = lines();
        } catch (IOException trouble) {
            fault.accept("The stored group and volume cannot be read: " + FileTrouble.cause(trouble) + ".");
        }
    }

    /** Its place in the codeplug, from 0. It is stored by ID, and the first stands in for one that has gone. */
    public synchronized int group() {
        for (int i = 0; i < groups.size(); i++) {
            if (groups.get(i).id().toString().equals(values.get(GROUP))) return i;
        }
        return 0;
    }

    public synchronized int volume() {
        for (int step = 1; step < Panel.VOLUME_STEPS; step++) {
            if (Integer.toString(step).equals(values.get(VOLUME))) return step;
        }
        return Panel.VOLUME_STEPS;
    }

    public synchronized void setGroup(String name) {
        for (Group group : groups) {
            if (group.name().equals(name)) values.put(GROUP, group.id().toString());
        }
    }

    public synchronized void setVolume(String step) {
        values.put(VOLUME, step);
    }

    private synchronized List<String> lines() {
        return values.entrySet().stream()
                .map(value -> value.getKey() + " " + value.getValue())
                .toList();
    }

    /** Writes only what differs from the card. */
    public void save() {
        List<String> lines = lines();
        if (file == null || lines.equals(stored)) return;
        try {
            file.save(lines);
            stored = lines;
            failing = false;
        } catch (IOException trouble) {
            if (!failing && !(trouble instanceof StateDirectory.BatteryEmpty))
                fault.accept("The group and volume cannot be stored: " + FileTrouble.cause(trouble) + ".");
            failing = true;
        }
    }
}
