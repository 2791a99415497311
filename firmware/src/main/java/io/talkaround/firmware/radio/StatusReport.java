package io.talkaround.firmware.radio;

import static java.util.Objects.requireNonNull;

import io.talkaround.firmware.mmi.Events;
import io.talkaround.firmware.mmi.MmiEvent;
import io.talkaround.firmware.thread.Threads;
import io.talkaround.protocol.client.UserInEmergency;
import io.talkaround.protocol.common.Position;
import io.talkaround.protocol.mode.ModeSelector;
import io.talkaround.protocol.time.MachineStatus;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Supplier;

/** Answers {@code status}. */
final class StatusReport {
    private final Events events;
    private final Threads threads;
    private final Supplier<Map<String, Object>> ofTheRadio;

    /** What earlier reports cost the core, which would otherwise hide whether speech allocates. */
    private long ownBytes;

    StatusReport(Events events, Threads threads, Supplier<Map<String, Object>> ofTheRadio) {
        this.events = events;
        this.threads = threads;
        this.ofTheRadio = ofTheRadio;
    }

    void send(ModeSelector modes) {
        long before = Threads.allocatedByThisThread();
        Map<String, Long> allocated = threads.allocatedBytes();
        allocated.put(Thread.currentThread().getName(), before - ownBytes);
        MmiEvent status = events.event("status")
                .withAll(ofTheRadio.get())
                .with("selected", modes.client().selectedGroup())
                .with("transmitting", modes.ue().transmitter().onAir() != null)
                .with("alerts", modes.ownAlerts())
                .with(
                        "emergencies",
                        modes.usersInEmergency().stream()
                                .map(StatusReport::describe)
                                .toList())
                .with(
                        "machines",
                        modes.client().status().stream()
                                .map(StatusReport::describe)
                                .toList())
                .with("allocated-bytes", allocated);
        events.send(status);
        ownBytes += Threads.allocatedByThisThread() - before;
    }

    private static Map<String, Object> describe(UserInEmergency user) {
        Map<String, Object> members = new LinkedHashMap<>();
        members.put("user", user.user());
        members.put("group", user.group());
        members.put("organization", user.organization());
        if (user.location() != null) members.put("location", user.location());
        Position.ofUserLocation(user.location())
                .ifPresent(place -> members.put("position", requireNonNull(Announcer.describe(place))));
        return members;
    }

    private static Map<String, Object> describe(MachineStatus machine) {
        Map<String, Long> timers = new LinkedHashMap<>();
        machine.timers().forEach((name, left) -> timers.put(name, left.toMillis()));
        Map<String, Object> members = new LinkedHashMap<>();
        members.put("machine", machine.machine());
        members.put("kind", Announcer.word(machine.kind()));
        members.put(Announcer.keyOf(machine.kind()), machine.with());
        members.put("state", machine.state());
        members.put("timers", timers);
        members.put("counters", machine.counters());
        members.put("stored", machine.stored());
        return members;
    }
}
