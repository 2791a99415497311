package io.talkaround.firmware.radio;

import static java.util.Objects.requireNonNull;

import io.talkaround.audio.playout.Tone;
import io.talkaround.firmware.keys.ring.KeyExpiry;
import io.talkaround.firmware.mmi.Events;
import io.talkaround.firmware.mmi.MmiEvent;
import io.talkaround.firmware.provisioning.Provisioner;
import io.talkaround.firmware.state.StoredAlerts;
import io.talkaround.firmware.thread.Log;
import io.talkaround.firmware.toml.Setting;
import io.talkaround.protocol.client.View;
import io.talkaround.protocol.common.CallKind;
import io.talkaround.protocol.common.CallType;
import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.common.Position;
import io.talkaround.protocol.common.Via;
import io.talkaround.protocol.host.Event;
import io.talkaround.protocol.host.Notice;
import io.talkaround.protocol.media.speech.Talkpath;
import io.talkaround.protocol.offnetwork.presence.Standing;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Turns the protocol's notices into MMI events and tones, on the core thread. */
final class Announcer implements Consumer<Notice>, Provisioner.Voice {
    private static final Map<Enum<?>, String> WORDS = Stream.of(
                    Event.values(), Via.values(), CallKind.values(), CallType.values())
            .<Enum<?>>flatMap(Arrays::stream)
            .collect(Collectors.toMap(constant -> constant, Setting::wordFor));

    private final McpttId self;
    private final Events events;
    private final Sound sound;
    private final StoredAlerts alerts;
    private final Log log;
    private final Lamps lamps;
    private final Supplier<View> view;
    private final Supplier<Standing> own;
    private long faults;

    Announcer(
            McpttId self,
            Events events,
            Sound sound,
            StoredAlerts alerts,
            Log log,
            Lamps lamps,
            Supplier<View> view,
            Supplier<Standing> own) {
        this.own = own;
        this.view = view;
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
        } else if (!notice.isRepeat()) {
            Tone tone = toneFor(notice);
            if (tone == Tone.EMERGENCY) sound.emergency(notice);
            else if (tone != null) sound.tone(tone);
            events.send(eventFor(notice));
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

    void tell(String event, Map<String, ?> members) {
        if (members.containsKey("message")) log.info(String.valueOf(members.get("message")));
        events.send(events.event(event).withAll(members));
    }

    void keysExpiring(KeyExpiry.Warning warning) {
        log.warn(warning.message());
        events.send(events.event("keys-expiring")
                .with("until", warning.until().toString())
                .with("message", warning.message()));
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
                .with(keyOf(notice.kind()), notice.with())
                .with("via", word(notice.via()))
                .with("broadcast", notice.isBroadcast() ? true : null);
        McpttId user = notice.user();
        return switch (notice.event()) {
            case CALL_INCOMING ->
                event.with("user", user)
                        .with("protected", notice.isProtected())
                        .with("ask", notice.awaitsUser() ? true : null);
            case CALL_STARTED -> event.with("user", user).with("protected", notice.isProtected());
            case CALL_ENDED -> event.with("reason", notice.text());
            case FLOOR_OFFERED -> event.with("offer", true);
            case FLOOR_TAKEN, TALKER_RELEASED ->
                event.with("talker", user)
                        .with("multi-talker", notice.isMultiTalker() ? true : null)
                        .with("dual-floor", notice.isDualFloor() ? true : null);
            case TWO_TALKERS -> event.with("talker", user);
            case GATEWAY -> event.with("role", notice.text());
            case AFFILIATION_REQUEST -> event.with("user", user).with("to", notice.asksToJoin() ? "join" : "leave");
            case FLOOR_DENIED, FLOOR_REVOKED ->
                event.with("cause", notice.cause()).with("reason", notice.text());
            case REFUSED -> event.with("message", notice.text()).with("status", notice.sipStatus());
            case FLOOR_QUEUED -> event.with("position", notice.queuePosition());
            case ALERT -> stored(alert(event.with("user", user).with("organization", notice.text()), notice), notice);
            case ALERT_CANCELLED -> stored(event.with("user", user).with("reason", notice.text()), notice);
            default -> event.with("user", user);
        };
    }

    private boolean isOwn(Notice notice) {
        return self.equals(notice.user()) && !notice.isTwin();
    }

    private MmiEvent alert(MmiEvent event, Notice notice) {
        if (!isOwn(notice)) return event.with("position", describe(notice.position()));
        Standing standing = own.get();
        return event.with("cause", standing.distress() == null ? null : Setting.wordFor(standing.distress()))
                .with("position", describe(standing.position()));
    }

    private MmiEvent stored(MmiEvent event, Notice alert) {
        return isOwn(alert) ? event.after(alerts.set(alert.with(), alert.event() == Event.ALERT)) : event;
    }

    private @Nullable Tone toneFor(Notice notice) {
        boolean urgent = notice.type() != CallType.BASIC;
        // A user who is being heard one way is not stopped by the other's answer to the same press.
        boolean heard = view.get().pressBy(notice.via().other()) == Talkpath.Access.GRANTED;
        return switch (notice.event()) {
            case FLOOR_GRANTED -> heard ? null : Tone.GRANTED;
            case FLOOR_DENIED, REFUSED -> heard ? null : Tone.DENIED;
            case FLOOR_REVOKED -> Tone.DENIED;
            case FLOOR_QUEUED -> heard ? null : Tone.QUEUED;
            case NOBODY_IN_RANGE -> heard ? null : Tone.NOBODY;
            case TALK_LIMIT_WARNING -> Tone.TALK_LIMIT;
            case TWO_TALKERS -> Tone.TWO_TALKERS;
            case AFFILIATED -> Tone.ON_NETWORK;
            case DEAFFILIATED -> Tone.OFF_NETWORK;
            case AFFILIATION_REQUEST -> Tone.RINGING;
            // The granted tone means that speech is being carried, and an offer is not that yet.
            case CALL_RINGING, FLOOR_OFFERED -> Tone.RINGING;
            case ALERT, EMERGENCY_IGNORED -> Tone.EMERGENCY;
            case CALL_INCOMING -> urgent ? Tone.EMERGENCY : notice.awaitsUser() ? Tone.RINGING : null;
            // The user who upgrades is speaking, and the warble would drown that.
            case CALL_TYPE -> urgent && !isOwn(notice) ? Tone.EMERGENCY : null;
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
