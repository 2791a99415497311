package io.talkaround.firmware.state;

import io.talkaround.firmware.cli.FileTrouble;
import io.talkaround.firmware.thread.Worker;
import io.talkaround.protocol.config.Group;
import java.io.IOException;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CountDownLatch;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The groups in which the user's own alert is active, so that a restart does not end an emergency. */
public final class StoredAlerts {
    private static final int FORMAT = 1;

    private final @Nullable DurableFile file;
    private final List<Group> groups;
    private final Worker worker;
    private final Consumer<String> fault;
    private final Set<String> active = new LinkedHashSet<>();

    /** With no disk nothing is remembered. */
    public StoredAlerts(@Nullable Disk disk, List<Group> groups, Worker worker, Consumer<String> fault) {
        this.file = disk == null ? null : new DurableFile(disk, "alerts", FORMAT);
        this.groups = groups;
        this.worker = worker;
        this.fault = fault;
    }

    /** The names of the groups to alert again. They are stored by ID, which outlasts an edit of the codeplug. */
    public List<String> restore() {
        if (file == null) return List.of();
        try {
            active.addAll(file.load(fault));
        } catch (IOException trouble) {
            fault.accept("The stored alerts cannot be read: " + FileTrouble.cause(trouble) + ".");
        }
        List<String> names = groups.stream()
                .filter(group -> active.contains(group.id().toString()))
                .map(Group::name)
                .toList();
        // The user is still in an emergency, whatever has become of the group.
        if (names.isEmpty() && !active.isEmpty()) names = List.of(groups.get(0).name());
        active.clear();
        names.forEach(name -> active.add(idOf(name)));
        return names;
    }

    /** For the core. The latch opens when the worker has stored the change, or has failed to. */
    public CountDownLatch set(String group, boolean raised) {
        boolean changed = raised ? active.add(idOf(group)) : active.remove(idOf(group));
        DurableFile to = file;
        if (!changed || to == null) return new CountDownLatch(0);
        CountDownLatch stored = new CountDownLatch(1);
        List<String> ids = List.copyOf(active);
        if (!worker.submit(() -> save(to, ids, stored))) fault.accept(notStored("the radio is overloaded"));
        return stored;
    }

    private void save(DurableFile to, List<String> ids, CountDownLatch stored) {
        try {
            to.save(ids);
        } catch (IOException trouble) {
            fault.accept(notStored(FileTrouble.cause(trouble)));
        } finally {
            stored.countDown();
        }
    }

    private static String notStored(String cause) {
        return "The state of the alert cannot be stored: " + cause + ". A restart would lose this change.";
    }

    private String idOf(String name) {
        return groups.stream()
                .filter(group -> group.name().equals(name))
                .findFirst()
                .orElseThrow()
                .id()
                .toString();
    }
}
