package io.talkaround.firmware.calllog;

import io.talkaround.firmware.cli.FileTrouble;
import io.talkaround.firmware.codeplug.Labels;
import io.talkaround.firmware.state.Disk;
import io.talkaround.firmware.state.StateDirectory;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;

/** Keeps the events that matter afterwards. The core adds them, and the worker stores them. */
public final class CallLog {
    /** How soon an event has to be on the card. */
    public enum Haste {
        /** It is not kept. */
        NEVER,
        /** Along with the next, so that a radio that only stands by wears nothing out. */
        NONE,
        SOON,
        AT_ONCE
    }

    private static final int MAX_WAITING = 512;

    private record Noted(long utcSeconds, String event, Map<String, String> members) {}

    private final BlockingQueue<Noted> noted = new ArrayBlockingQueue<>(MAX_WAITING);
    private final Queue<String> unsaved = new ArrayDeque<>();
    private final AtomicLong dropped = new AtomicLong();
    private final Pages pages;
    private final Labels labels;
    private final Consumer<String> fault;
    private boolean failing;

    public CallLog(Disk disk, Labels labels, Consumer<String> fault) {
        this.pages = new Pages(disk, fault);
        this.labels = labels;
        this.fault = fault;
    }

    /** It allocates nothing. */
    public static Haste hasteOf(String event) {
        return switch (event) {
            case "alert", "alert-cancelled", "call-type", "emergency-ignored", "safety-warning" -> Haste.AT_ONCE;
            case "call-incoming", "call-started", "call-ended", "alert-acknowledged", "safety-answered" -> Haste.SOON;
            case "in-range", "out-of-range", "nobody-in-range", "fault", "recovered", "keys-wiped" -> Haste.SOON;
            case "affiliated", "deaffiliated", "gateway" -> Haste.SOON;
            case "ready", "service", "selected", "battery" -> Haste.NONE;
            default -> Haste.NEVER;
        };
    }

    /** Returns whether so many wait that they should be stored now. */
    public boolean add(long utcSeconds, String event, Map<String, String> members) {
        if (!noted.offer(new Noted(utcSeconds, event, members))) dropped.incrementAndGet();
        return noted.size() >= MAX_WAITING / 4;
    }

    public long dropped() {
        return dropped.get();
    }

    /** What cannot be stored waits for the next time, and a failure is told once. */
    public void save() {
        for (int waiting = noted.size(); waiting > 0; waiting--) {
            unsaved.add(entryOf(noted.remove()).toLine());
        }
        try {
            if (!unsaved.isEmpty()) pages.append(unsaved);
            failing = false;
        } catch (IOException trouble) {
            if (!failing && !(trouble instanceof StateDirectory.BatteryEmpty))
                fault.accept("The call log cannot be stored: " + FileTrouble.cause(trouble) + ".");
            failing = true;
            for (; unsaved.size() > MAX_WAITING; dropped.incrementAndGet()) unsaved.remove();
        }
    }

    /** The labels are stored too, since tomorrow's codeplug may give the radio to somebody else. */
    private Entry entryOf(Noted event) {
        Map<String, String> members = new LinkedHashMap<>();
        members.put("time", Instant.ofEpochSecond(event.utcSeconds()).toString());
        members.put("event", event.event());
        members.putAll(event.members());
        members.remove("t");
        event.members().forEach((key, value) -> {
            String label = labels.ofMember(key, value);
            if (!label.equals(value)) members.put(key + "-label", label);
        });
        return new Entry(members);
    }
}
