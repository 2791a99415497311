package io.talkaround.firmware.state;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;

/** A disk whose power fails at a chosen operation, after which any of what was not synced may be gone. */
public final class FailingDisk implements Disk {
    public static final class PowerCut extends RuntimeException {}

    private static final class Inode {
        byte[] cached = {};
        byte[] synced = {};
    }

    private Map<String, Inode> names = new HashMap<>();

    /** The directory as last synced, and after each change since: a journal keeps their order. */
    private final List<Map<String, Inode>> journal = new ArrayList<>(List.of(Map.of()));

    private int operationsLeft = -1;

    public void cutPowerAfter(int operations) {
        operationsLeft = operations;
    }

    public void restart(Random random) {
        names = new HashMap<>(journal.get(random.nextInt(journal.size())));
        for (Inode file : names.values()) {
            if (!Arrays.equals(file.cached, file.synced) && random.nextBoolean())
                file.synced = Arrays.copyOf(file.cached, random.nextInt(file.cached.length + 1));
            file.cached = file.synced;
        }
        operationsLeft = -1;
        syncDirectory();
    }

    private void step() {
        if (operationsLeft-- == 0) throw new PowerCut();
    }

    @Override
    public Optional<byte[]> read(String name) {
        return Optional.ofNullable(names.get(name)).map(file -> file.cached.clone());
    }

    @Override
    public void write(String name, byte[] content) {
        step();
        names.computeIfAbsent(name, absent -> new Inode()).cached = content.clone();
        journal.add(Map.copyOf(names));
    }

    @Override
    public void sync(String name) {
        step();
        names.get(name).synced = names.get(name).cached;
    }

    @Override
    public void rename(String from, String to) {
        step();
        names.put(to, names.remove(from));
        journal.add(Map.copyOf(names));
    }

    @Override
    public void delete(String name) {
        step();
        names.remove(name);
        journal.add(Map.copyOf(names));
    }

    @Override
    public void syncDirectory() {
        step();
        journal.clear();
        journal.add(Map.copyOf(names));
    }
}
