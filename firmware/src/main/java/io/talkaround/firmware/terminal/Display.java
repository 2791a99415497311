package io.talkaround.firmware.terminal;

import io.talkaround.firmware.toml.Setting;
import io.talkaround.protocol.client.Call;
import io.talkaround.protocol.client.Mode;
import io.talkaround.protocol.client.UserInEmergency;
import io.talkaround.protocol.client.View;
import io.talkaround.protocol.common.CallType;
import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.common.Via;
import io.talkaround.protocol.media.speech.Talkpath;
import java.util.List;
import java.util.Objects;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The status line. The core copies into it what it shows of the radio's view, and other threads put that in words. */
final class Display {
    private final String user;
    private String group;
    private @Nullable Mode mode;
    private boolean pttDown;
    private List<String> ownAlerts = List.of();
    private List<UserInEmergency> inEmergency = List.of();
    private @Nullable Talkpath call;
    private Call.Phase phase = Call.Phase.OVER;
    private CallType type = CallType.BASIC;
    private Talkpath.Access access = Talkpath.Access.NONE;
    private boolean taken;
    private boolean isProtected;
    private @Nullable McpttId talker;
    private int place;

    Display(String user, String group) {
        this.user = user;
        this.group = group;
    }

    /** Returns whether the line has changed. It allocates nothing. */
    synchronized boolean follow(View view) {
        Call foremost = view.foremost();
        Talkpath path = foremost == null ? null : foremost.path();
        boolean same = group.equals(view.selectedGroup())
                && mode == view.mode()
                && call == path
                && ownAlerts.equals(view.ownAlerts())
                && inEmergency.equals(view.usersInEmergency());
        group = view.selectedGroup();
        mode = view.mode();
        pttDown = view.isPttDown();
        ownAlerts = view.ownAlerts();
        inEmergency = view.usersInEmergency();
        call = path;
        if (foremost == null || path == null) return !same;
        same &= phase == foremost.phase()
                && type == path.type()
                && access == path.access()
                && taken == path.isTaken()
                && isProtected == path.isProtected()
                && Objects.equals(talker, path.talker())
                && place == path.queuePosition();
        phase = foremost.phase();
        type = path.type();
        access = path.access();
        taken = path.isTaken();
        isProtected = path.isProtected();
        talker = path.talker();
        place = path.queuePosition();
        return !same;
    }

    synchronized String group() {
        return group;
    }

    synchronized boolean isAlerting() {
        return !ownAlerts.isEmpty();
    }

    synchronized boolean isPttDown() {
        return pttDown;
    }

    synchronized String statusLine() {
        StringJoiner line =
                new StringJoiner(" | ", " ", " ").add(group).add(mode == null ? "starting" : Setting.wordFor(mode));
        line.add(call == null ? "no call" : describe(call));
        if (call != null && !floor().isEmpty()) line.add(floor());
        String alerts = Stream.concat(
                        ownAlerts.stream().map(own -> user),
                        inEmergency.stream().map(other -> other.user().toString()))
                .distinct()
                .collect(Collectors.joining(", "));
        if (!alerts.isEmpty()) line.add("ALERT: " + alerts);
        if (call != null) line.add(Wording.protection(isProtected));
        return line.toString();
    }

    private String describe(Talkpath path) {
        String words = Wording.call(Setting.wordFor(type), Setting.wordFor(path.kind()), path.with());
        if (mode == Mode.NETWORK && path.via() == Via.DIRECT) words += " (direct)";
        return phase == Call.Phase.ESTABLISHED ? words : Setting.wordFor(phase) + " " + words;
    }

    private String floor() {
        return switch (access) {
            case GRANTED -> "YOU ARE TALKING";
            case OFFERED -> "YOUR TURN: press SPACE";
            case QUEUED -> "queued, place " + place;
            case NONE, SETTING_UP, REQUESTED -> taken ? Objects.toString(talker, "Somebody") + " is talking" : "";
        };
    }
}
