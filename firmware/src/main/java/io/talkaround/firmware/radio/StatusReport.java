package io.talkaround.firmware.radio;

import static java.util.Objects.requireNonNull;

import io.talkaround.firmware.mmi.Events;
import io.talkaround.firmware.mmi.MmiEvent;
import io.talkaround.firmware.thread.Threads;
import io.talkaround.firmware.toml.Setting;
import io.talkaround.protocol.client.Call;
import io.talkaround.protocol.client.Neighbour;
import io.talkaround.protocol.client.UserInEmergency;
import io.talkaround.protocol.client.View;
import io.talkaround.protocol.common.Charge;
import io.talkaround.protocol.common.Position;
import io.talkaround.protocol.common.Via;
import io.talkaround.protocol.media.speech.Talkpath;
import io.talkaround.protocol.time.MachineStatus;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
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

    void send(View view) {
        long before = Threads.allocatedByThisThread();
        Map<String, Long> allocated = threads.allocatedBytes();
        allocated.put(Thread.currentThread().getName(), before - ownBytes);
        List<Map<String, Object>> machines = new ArrayList<>();
        view.machines().forEach((via, all) -> all.forEach(machine -> machines.add(describe(via, machine))));
        MmiEvent status = events.event("status")
                .with("mode", Setting.wordFor(view.mode()))
                .withAll(ofTheRadio.get())
                .with("selected", view.selectedGroup())
                .with("transmitting", view.isTransmitting())
                .with("calls", view.calls().stream().map(StatusReport::describe).toList())
                .with("alerts", view.ownAlerts())
                .with(
                        "emergencies",
                        view.usersInEmergency().stream()
                                .map(StatusReport::describe)
                                .toList())
                .with(
                        "in-range",
                        view.hasPresence()
                                ? view.inRange().stream()
                                        .map(StatusReport::describe)
                                        .toList()
                                : null)
                .with("machines", machines)
                .with("allocated-bytes", allocated);
        events.send(status);
        ownBytes += Threads.allocatedByThisThread() - before;
    }

    private static Map<String, Object> describe(Call call) {
        Talkpath path = call.path();
        Map<String, Object> members = new LinkedHashMap<>();
        members.put("via", Announcer.word(path.via()));
        members.put("kind", Announcer.word(path.kind()));
        members.put("type", Announcer.word(path.type()));
        members.put(Announcer.keyOf(path.kind()), path.with());
        members.put("protected", path.isProtected());
        members.put("phase", Setting.wordFor(call.phase()));
        members.put(
                "floor",
                path.isTaken() && path.access() == Talkpath.Access.NONE ? "taken" : Setting.wordFor(path.access()));
        if (path.talker() != null) members.put("talker", path.talker());
        return members;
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

    private static Map<String, Object> describe(Neighbour neighbour) {
        long nowNs = System.nanoTime();
        Map<String, Object> members = new LinkedHashMap<>();
        members.put("user", neighbour.user());
        members.put("groups", neighbour.groups());
        members.put("age-ms", (nowNs - neighbour.heardNs()) / 1_000_000);
        Charge battery = neighbour.battery();
        if (battery.level() != Charge.Level.UNKNOWN)
            members.put(
                    "battery", Map.of("level", Setting.wordFor(battery.level()), "millivolts", battery.millivolts()));
        if (neighbour.position() != null) {
            members.put("position", requireNonNull(Announcer.describe(neighbour.position())));
            members.put("position-age-ms", (nowNs - neighbour.positionNs()) / 1_000_000);
        }
        if (neighbour.distress() != null) members.put("alert", Setting.wordFor(neighbour.distress()));
        return members;
    }

    private static Map<String, Object> describe(Via via, MachineStatus machine) {
        Map<String, Long> timers = new LinkedHashMap<>();
        machine.timers().forEach((name, left) -> timers.put(name, left.toMillis()));
        Map<String, Object> members = new LinkedHashMap<>();
        members.put("machine", machine.machine());
        members.put("kind", Announcer.word(machine.kind()));
        members.put(Announcer.keyOf(machine.kind()), machine.with());
        members.put("via", Announcer.word(via));
        members.put("state", machine.state());
        members.put("timers", timers);
        members.put("counters", machine.counters());
        members.put("stored", machine.stored());
        return members;
    }
}
