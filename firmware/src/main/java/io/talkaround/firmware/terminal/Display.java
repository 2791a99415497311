package io.talkaround.firmware.terminal;

import io.talkaround.firmware.mmi.MmiEvent;
import java.util.LinkedHashSet;
import java.util.Set;

/** Follows the events, to word each one and to keep the status line. */
final class Display {
    private final String user;
    private final Set<String> inEmergency = new LinkedHashSet<>();
    private String group;
    private String service = "starting";
    private String call = "no call";
    private String floor = "";

    Display(String user, String group) {
        this.user = user;
        this.group = group;
    }

    synchronized String group() {
        return group;
    }

    synchronized boolean isAlerting() {
        return inEmergency.contains(user);
    }

    synchronized String statusLine() {
        return " " + group + " | " + service + " | " + call + (floor.isEmpty() ? "" : " | " + floor)
                + (inEmergency.isEmpty() ? "" : " | ALERT: " + String.join(", ", inEmergency)) + " ";
    }

    synchronized String apply(MmiEvent event) {
        String with = event.text("group") + event.text("peer");
        switch (event.name()) {
            case "service" -> service = event.text("mode");
            case "selected" -> group = with;
            case "call-started", "call-type" -> call = Wording.call(event::text);
            case "call-ended" -> {
                call = "no call";
                floor = "";
            }
            case "floor-granted" ->
                floor = event.text("offer").isEmpty() ? "YOU ARE TALKING" : "YOUR TURN: press SPACE";
            case "floor-taken" -> floor = Wording.talker(event::text) + " is talking";
            case "floor-queued" -> floor = "queued, place " + event.text("position");
            case "floor-idle", "talker-released", "floor-revoked" -> floor = "";
            case "alert" -> inEmergency.add(event.text("user"));
            case "alert-cancelled" -> inEmergency.remove(event.text("user"));
            default -> {}
        }
        return Wording.of(event.name(), event::text);
    }
}
