package io.talkaround.firmware.radio;

import io.talkaround.audio.playout.Tone;
import io.talkaround.firmware.keys.ring.KeyRing;
import io.talkaround.firmware.mmi.Events;
import io.talkaround.firmware.mmi.MmiCommand;
import io.talkaround.firmware.mmi.Verb;
import io.talkaround.firmware.toml.Setting;
import io.talkaround.protocol.client.Client;
import io.talkaround.protocol.client.Mode;
import io.talkaround.protocol.common.CallType;
import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.common.Refusal;
import io.talkaround.protocol.config.Permission;
import io.talkaround.protocol.time.Timer;
import io.talkaround.protocol.time.Timers;
import java.time.Duration;
import java.util.EnumSet;
import java.util.Set;
import java.util.function.BooleanSupplier;

/** Carries out the user's commands, on the core thread. */
final class Controls {
    /** The user is about to talk, or has answered what was ringing. */
    private static final Set<Verb> HUSHING = EnumSet.of(
            Verb.PTT_DOWN,
            Verb.PTT_HOLD,
            Verb.CALL_GROUP,
            Verb.CALL_BROADCAST,
            Verb.CALL_PRIVATE,
            Verb.UPGRADE_EMERGENCY,
            Verb.UPGRADE_IMMINENT_PERIL,
            Verb.ACCEPT,
            Verb.REJECT,
            Verb.HANGUP);

    private final Client client;
    private final Sound sound;
    private final Events events;
    private final Announcer announcer;
    private final StatusReport status;
    private final KeyRing keys;
    private final Lookout lookout;
    private final Runnable quit;

    private final Timer lull;
    private final Presses presses = new Presses();
    private Mode mode = Mode.NONE;
    private BooleanSupplier restartHeld = () -> false;

    Controls(
            Client client,
            Timers timers,
            Sound sound,
            Events events,
            Announcer announcer,
            StatusReport status,
            KeyRing keys,
            Lookout lookout,
            Runnable quit) {

        lull = timers.timer("quit when idle", Duration.ofMillis(500), this::quitWhenIdle);
        this.client = client;
        this.sound = sound;
        this.events = events;
        this.announcer = announcer;
        this.status = status;
        this.keys = keys;
        this.lookout = lookout;
        this.quit = quit;
    }

    void onMode(Mode now) {
        if (now == Mode.NETWORK) sound.tone(Tone.ON_NETWORK);
        else if (mode == Mode.NETWORK) sound.tone(Tone.OFF_NETWORK);
        mode = now;
        events.send(events.event("service").with("mode", Setting.wordFor(now)));
    }

    /** {@code from} stands for whoever gave it: a client of the MMI, or the buttons. */
    void obey(MmiCommand command, Object from) {

        String selected = client.selectedGroup();
        Verb verb = command.verb();
        lookout.before(verb, from);
        int burst = sound.burst();
        if (!client.view().isPttDown()) presses.clear();
        if (HUSHING.contains(verb)) sound.hush();
        try {
            carryOut(verb, command.argument());
            presses.note(verb, from, sound.burst() != burst);
            lookout.after(verb);
        } catch (Refusal refusal) {
            // Whoever presses a button is not looking at a screen.
            if (verb == Verb.PTT_DOWN || verb == Verb.PTT_HOLD || verb == Verb.ALERT_ON) sound.tone(Tone.DENIED);
            announcer.error(refusal.getMessage());
        }
        if (!selected.equals(client.selectedGroup()))
            events.send(events.event("selected").with("group", client.selectedGroup()));
    }

    void holdRestartWhile(BooleanSupplier busy) {
        restartHeld = busy;
    }

    void onGone(Object who) {
        if (presses.endsWith(who)) client.releasePtt();
    }

    private void carryOut(Verb verb, String argument) throws Refusal {

        switch (verb) {
            case PTT_DOWN, PTT_HOLD -> client.pressPtt();
            case PTT_UP -> client.releasePtt();
            case CALL_GROUP -> client.callGroup(argument);
            case CALL_BROADCAST -> client.callBroadcast(argument);
            case CALL_PRIVATE -> client.callPrivate(userId(argument));
            case UPGRADE_EMERGENCY -> client.upgrade(CallType.EMERGENCY);
            case UPGRADE_IMMINENT_PERIL -> client.upgrade(CallType.IMMINENT_PERIL);
            case DOWNGRADE -> client.downgrade();
            case ALERT_ON -> {
                client.selectGroupFor(Permission.ALERT);
                client.raiseAlert(client.selectedGroup());
            }
            case ALERT_OFF -> client.cancelAlert();
            case ACCEPT -> client.accept();
            case REJECT -> client.reject();
            case HANGUP -> client.hangUp();
            case SELECT -> {
                client.select(argument);
                sound.onSelected(client.selectedGroup());
            }
            case QUEUE_POSITION -> client.askQueuePosition();
            case QUEUE_CANCEL -> client.cancelQueuedRequest();
            case REPLAY -> sound.replay();
            case KEYS_WIPE -> keys.wipe(() -> events.send(events.event("keys-wiped")));
            case OK -> {} // Like any command, it has answered a safety warning.
            case STATUS -> status.send(client.view());
            case QUIT_WHEN_IDLE -> quitWhenIdle();
            case QUIT -> quit.run();
        }
    }

    private void quitWhenIdle() {
        if (client.view().isIdle() && !restartHeld.getAsBoolean() && !lookout.isWarning()) quit.run();
        else lull.start();
    }

    private static McpttId userId(String text) throws Refusal {
        try {
            return McpttId.of(text);
        } catch (IllegalArgumentException tooLong) {
            throw new Refusal("That is not a user's ID: " + tooLong.getMessage() + ".");
        }
    }
}
