package io.talkaround.firmware.radio;

import io.talkaround.audio.playout.Tone;
import io.talkaround.firmware.codeplug.Codeplug;
import io.talkaround.firmware.codeplug.CotSettings;
import io.talkaround.firmware.codeplug.SafetyRules;
import io.talkaround.firmware.codeplug.Welfare;
import io.talkaround.firmware.cot.CotFeed;
import io.talkaround.firmware.link.Outlet;
import io.talkaround.firmware.link.Traffic;
import io.talkaround.firmware.mmi.Events;
import io.talkaround.firmware.mmi.Verb;
import io.talkaround.firmware.safety.Guard;
import io.talkaround.firmware.safety.MotionSensor;
import io.talkaround.firmware.safety.OpenMicrophone;
import io.talkaround.firmware.state.StoredCause;
import io.talkaround.firmware.toml.Setting;
import io.talkaround.hal.cellular.Complaint;
import io.talkaround.hal.motion.ManDown;
import io.talkaround.protocol.client.Client;
import io.talkaround.protocol.common.AlertCause;
import io.talkaround.protocol.common.IpLiteral;
import io.talkaround.protocol.common.Octets;
import io.talkaround.protocol.common.Refusal;
import io.talkaround.protocol.config.Group;
import io.talkaround.protocol.config.Permission;
import io.talkaround.protocol.host.Event;
import io.talkaround.protocol.host.Notice;
import io.talkaround.protocol.offnetwork.DirectBearer;
import io.talkaround.protocol.offnetwork.presence.Presence;
import io.talkaround.protocol.offnetwork.presence.Standing;
import io.talkaround.protocol.time.Timers;
import java.io.IOException;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Joins the parts of the codeplug's {@link Welfare} to the radio, on the core thread. What is not asked for is not made. */
final class Lookout {
    private final Setup setup;
    private final Client client;
    private final Timers timers;
    private final Mounting board;
    private final Whereabouts whereabouts;
    private final Sound sound;
    private final Events events;
    private final Announcer announcer;
    private final StoredCause cause;
    private @Nullable Presence presence;
    private volatile @Nullable Guard guard;
    private @Nullable OpenMicrophone microphone;
    private @Nullable CotFeed map;
    private long unsent;

    Lookout(
            Setup setup,
            Client client,
            Timers timers,
            Mounting board,
            Whereabouts whereabouts,
            Sound sound,
            Events events,
            Announcer announcer,
            StoredCause cause) {
        this.setup = setup;
        this.client = client;
        this.timers = timers;
        this.board = board;
        this.whereabouts = whereabouts;
        this.sound = sound;
        this.events = events;
        this.announcer = announcer;
        this.cause = cause;
    }

    /** Once the client knows the time, and before a stored alert is raised again. */
    void start(@Nullable DirectBearer direct, Traffic traffic) {
        Welfare welfare = setup.codeplug().welfare();
        cause.restore();
        if (welfare.presence() != null && direct != null)
            presence = direct.startPresence(welfare.presence(), this::standing);
        if (welfare.safety() != null) startGuard(welfare.safety());
        if (welfare.cot() != null) startMap(welfare.cot(), traffic);
    }

    private void startGuard(SafetyRules rules) {
        guard = new Guard(rules, timers, new Guarded(rules));
        if (!rules.openMicrophone().isZero()) microphone = new OpenMicrophone(client, timers, rules.openMicrophone());
        if (Boolean.TRUE.equals(rules.manDown())
                && setup.board().fittings().stream().noneMatch(MotionSensor.class::isInstance))
            board.fault("Man-down is off: the board has no accelerometer. Add [accelerometer] to the board file.");
    }

    private void startMap(CotSettings settings, Traffic traffic) {
        Codeplug codeplug = setup.codeplug();
        Outlet outlet = new Outlet(
                settings.to(),
                settings.interfaceName() == null ? codeplug.interfaceName() : settings.interfaceName(),
                traffic);
        Complaint trouble = new Complaint(announcer::fault, announcer::recovered);
        map = new CotFeed(
                codeplug, settings, client.view(), timers, this::standing, whereabouts::utcSeconds, (Octets event) -> {
                    try {
                        if (!outlet.send(event)) unsent++;
                        trouble.clear("The map is reached again.");
                    } catch (IOException failed) {
                        unsent++;
                        trouble.raise("Nothing can be sent to the map: " + failed.getMessage()
                                + ". Check [cot] in the codeplug, which has "
                                + IpLiteral.format(settings.to().getAddress()) + ".");
                    }
                });
    }

    Standing standing() {
        return whereabouts.standing(board.charge(), client.ownAlerts().isEmpty() ? null : cause.get());
    }

    boolean isWarning() {
        return guard != null && guard.warning() != null;
    }

    void onNotice(Notice notice) {
        if (map != null) map.onNotice(notice);
        boolean ofAlert = notice.event() == Event.ALERT || notice.event() == Event.ALERT_CANCELLED;
        if (presence != null
                && ofAlert
                && setup.codeplug().profile().user().id().equals(notice.user())) presence.hurry();
    }

    void before(Verb verb, Object from) {
        if (guard != null) guard.onCommand(verb, from.equals(board));
        if (microphone != null) microphone.before(verb);
        if (verb == Verb.ALERT_ON && client.ownAlerts().isEmpty()) cause.set(AlertCause.USER);
    }

    void after(Verb verb) throws Refusal {
        if (microphone != null) microphone.after(verb);
        if (verb == Verb.ALERT_ON) openMicrophone();
    }

    void onUserAct() {
        if (guard != null) guard.onUserAct();
    }

    void onManDown(ManDown.Sign sign) {
        if (guard != null) guard.onSign(sign);
    }

    private void openMicrophone() {
        try {
            if (microphone != null && !client.ownAlerts().isEmpty()) microphone.open();
        } catch (Refusal refusal) {
            announcer.fault("The alert cannot open the microphone. " + refusal.getMessage());
        }
    }

    void reportIn(Map<String, Object> status) {
        if (guard == null) return;
        AlertCause warning = guard.warning();
        status.put("safety", Map.of("warning", warning == null ? "none" : Setting.wordFor(warning)));
    }

    void countIn(Map<String, Long> counters) {
        if (map != null) counters.put("cot-dropped", map.dropped() + unsent);
    }

    private final class Guarded implements Guard.Radio {
        private final SafetyRules rules;

        Guarded(SafetyRules rules) {
            this.rules = rules;
        }

        @Override
        public boolean isAlerting() {
            return !client.ownAlerts().isEmpty();
        }

        @Override
        public void warn(AlertCause why, ManDown.@Nullable Sign sign) {
            events.send(events.event("safety-warning")
                    .with("cause", Setting.wordFor(why))
                    .with("sign", sign == null ? null : Setting.wordFor(sign))
                    .with("seconds", rules.warnFor().toSeconds()));
        }

        @Override
        public void soundWarning() {
            sound.tone(Tone.SAFETY_WARNING);
        }

        @Override
        public void onAnswered(AlertCause why) {
            events.send(events.event("safety-answered").with("cause", Setting.wordFor(why)));
        }

        /** In the selected group, or else the first that allows it. */
        @Override
        public void alert(AlertCause why) {
            cause.set(why);
            selectGroupForAlert();
            String refused = "";
            Stream<String> all = setup.codeplug().profile().groups().stream().map(Group::name);
            for (String group :
                    Stream.concat(Stream.of(client.selectedGroup()), all).toList()) {
                try {
                    client.raiseAlert(group);
                    openMicrophone();
                    return;
                } catch (Refusal refusal) {
                    refused = refusal.getMessage();
                }
            }
            announcer.fault("No alert can be raised. " + refused);
        }

        private void selectGroupForAlert() {
            String before = client.selectedGroup();
            client.selectGroupFor(Permission.ALERT);
            if (!before.equals(client.selectedGroup()))
                events.send(events.event("selected").with("group", client.selectedGroup()));
        }
    }
}
