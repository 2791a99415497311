package io.talkaround.firmware.radio;

import static java.util.Objects.requireNonNull;

import io.talkaround.audio.playout.Tone;
import io.talkaround.firmware.mmi.Events;
import io.talkaround.firmware.mmi.MmiEvent;
import io.talkaround.firmware.provisioning.Provisioner;
import io.talkaround.firmware.state.StoredAlerts;
import io.talkaround.firmware.thread.Log;
import io.talkaround.firmware.toml.Setting;
import io.talkaround.protocol.common.CallKind;
import io.talkaround.protocol.common.CallType;
import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.common.Position;
import io.talkaround.protocol.host.Event;
import io.talkaround.protocol.host.Notice;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Turns the protocol's notices into MMI events and tones, on the core thread. */
final class Announcer implements Consumer<Notice>, Provisioner.Voice {
    private static final Map<Enum<?>, String> WORDS = Stream.of(Event.values(), CallKind.values(), CallType.values())
            .<Enum<?>>flatMap(Arrays::stream)
            .collect(Collectors.toMap(constant -> constant, Setting::wordFor));

    private final McpttId self;
    private final Events events;
    private final Sound sound;
    private final StoredAlerts alerts;
    private final Log log;
    private final Lamps lamps;
    private long faults;

    Announcer(McpttId self, Events events, Sound sound, StoredAlerts alerts, Log log, Lamps lamps) {
        this.lamps = lamps;
        this.self = self;
        this.events = events;
        this.sound = sound;
        this.alerts = alerts;
        this.log = log;
    }

    @Override
    public void accept(Notice notice) {
        if (notice.event() == Event.FAULT) {
            fault(String.valueOf(notice.text()));
        } else if (notice.event() != Event.FLOOR_OFFERED || notice.number() == 0) {
            Tone tone = toneFor(notice);
            if (tone != null) sound.tone(tone);
            events.send(eventFor(notice));
            lamps.onNotice(notice);
        }
    }

    @Override
    public void fault(String message) {
        faults++;
        lamps.onFault();
        log.warn(message);
        events.send(events.event("fault").with("message", message));
    }

    @Override
    public void provisioned(String step, Map<String, ?> details) {
        events.send(events.event("provisioned").with("step", step).withAll(details));
    }

    @Override
    public void recovered(String message) {
        log.info(message);
        events.send(events.event("recovered").with("message", message));
    }

    long faults() {
        return faults;
    }

    void error(String message) {
        events.send(events.event("error").with("message", message));
    }

    private static String nameOf(Event event) {
        return event == Event.REFUSED ? "error" : word(event == Event.FLOOR_OFFERED ? Event.FLOOR_GRANTED : event);
    }

    private MmiEvent eventFor(Notice notice) {
        MmiEvent event = events.event(nameOf(notice.event()))
                .with("kind", word(notice.kind()))
                .with("type", word(notice.type()))
                .with(keyOf(notice.kind()), notice.with());
        McpttId user = notice.user();
        return switch (notice.event()) {
            case CALL_INCOMING -> event.with("user", user).with("ask", notice.number() == 1 ? true : null);
            case CALL_ENDED -> event.with("reason", notice.text());
            case FLOOR_OFFERED -> event.with("offer", true);
            case FLOOR_TAKEN, TALKER_RELEASED ->
                event.with("talker", user)
                        .with("multi-talker", notice.number() == Event.MULTI_TALKER ? true : null)
                        .with("dual-floor", notice.number() == Event.DUAL_FLOOR ? true : null);
            case TWO_TALKERS -> event.with("talker", user);
            case FLOOR_DENIED, FLOOR_REVOKED ->
                event.with("cause", notice.number()).with("reason", notice.text());
            case REFUSED -> event.with("message", notice.text()).with("status", notice.number());
            case FLOOR_QUEUED -> event.with("position", notice.number());
            case ALERT ->
                stored(
                        event.with("user", user)
                                .with("organization", notice.text())
                                .with("position", describe(notice.position())),
                        notice);
            case ALERT_CANCELLED -> stored(event.with("user", user).with("reason", notice.text()), notice);
            default -> event.with("user", user);
        };
    }

    private MmiEvent stored(MmiEvent event, Notice alert) {
        return self.equals(alert.user()) ? event.after(alerts.set(alert.with(), alert.event() == Event.ALERT)) : event;
    }

    private @Nullable Tone toneFor(Notice notice) {
        boolean urgent = notice.type() != CallType.BASIC;
        return switch (notice.event()) {
            case FLOOR_GRANTED -> Tone.GRANTED;
            case FLOOR_DENIED, FLOOR_REVOKED, REFUSED -> Tone.DENIED;
            case FLOOR_QUEUED -> Tone.QUEUED;
            case TALK_LIMIT_WARNING -> Tone.TALK_LIMIT;
            case TWO_TALKERS -> Tone.TWO_TALKERS;
            // The granted tone means that speech is being carried, and an offer is not that yet.
            case CALL_RINGING, FLOOR_OFFERED -> Tone.RINGING;
            case ALERT, EMERGENCY_IGNORED -> Tone.EMERGENCY;
            case CALL_INCOMING -> urgent ? Tone.EMERGENCY : notice.number() == 1 ? Tone.RINGING : null;
            // The user who upgrades is speaking, and the warble would drown that.
            case CALL_TYPE -> urgent && !self.equals(notice.user()) ? Tone.EMERGENCY : null;
            default -> null;
        };
    }

    static @Nullable Map<String, Double> describe(@Nullable Position place) {
        return place == null
                ? null
                : new TreeMap<>(Map.of("latitude", place.latitude(), "longitude", place.longitude()));
    }

    static String keyOf(CallKind kind) {
        return kind == CallKind.PRIVATE ? "peer" : "group";
    }

    static String word(Enum<?> constant) {
        return requireNonNull(WORDS.get(constant));
    }
}
