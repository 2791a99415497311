package io.talkaround.firmware.radio;

import io.talkaround.audio.playout.Tone;
import io.talkaround.firmware.keyring.KeyRing;
import io.talkaround.firmware.mmi.Events;
import io.talkaround.firmware.mmi.MmiCommand;
import io.talkaround.firmware.mmi.Verb;
import io.talkaround.protocol.client.Client;
import io.talkaround.protocol.common.CallType;
import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.common.Refusal;
import io.talkaround.protocol.mode.Mode;
import io.talkaround.protocol.mode.ModeSelector;
import io.talkaround.protocol.time.Timer;
import java.time.Duration;
import java.util.EnumSet;
import java.util.Set;

/** Carries out the user's commands, on the core thread. */
final class Controls {
    private static final Set<Verb> TALKING = EnumSet.of(
            Verb.PTT_DOWN,
            Verb.CALL_GROUP,
            Verb.CALL_BROADCAST,
            Verb.CALL_PRIVATE,
            Verb.UPGRADE_EMERGENCY,
            Verb.UPGRADE_IMMINENT_PERIL);

    private final ModeSelector modes;
    private final Sound sound;
    private final Events events;
    private final Announcer announcer;
    private final StatusReport status;
    private final KeyRing keys;
    private final Runnable quit;
    private final Engagement engagement;
    private final Timer lull;
    private Mode mode = Mode.NONE;

    Controls(
            ModeSelector modes,
            Sound sound,
            Events events,
            Announcer announcer,
            StatusReport status,
            KeyRing keys,
            Engagement engagement,
            Runnable quit) {
        this.engagement = engagement;
        lull = modes.ue().timers().timer("quit when idle", Duration.ofMillis(500), this::quitWhenIdle);
        this.modes = modes;
        this.sound = sound;
        this.events = events;
        this.announcer = announcer;
        this.status = status;
        this.keys = keys;
        this.quit = quit;
    }

    /** Out of service nobody may believe that they are heard. An alert is still taken, and goes out once it can. */
    void onMode(Mode now) {
        if (now == Mode.NETWORK) sound.tone(Tone.ON_NETWORK);
        else if (mode == Mode.NETWORK) sound.tone(Tone.OFF_NETWORK);
        mode = now;
        if (now != Mode.NONE || modes.ue().transmitter().onAir() == null) return;
        sound.tone(Tone.DENIED);
        modes.client().releasePtt();
    }

    void obey(MmiCommand command) {
        Client client = modes.client();
        String selected = client.selectedGroup();
        try {
            carryOut(client, command.verb(), command.argument());
        } catch (Refusal refusal) {
            // Whoever presses a button is not looking at a screen.
            if (command.verb() == Verb.PTT_DOWN || command.verb() == Verb.ALERT_ON) sound.tone(Tone.DENIED);
            announcer.error(refusal.getMessage());
        }
        if (!selected.equals(client.selectedGroup()))
            events.send(events.event("selected").with("group", client.selectedGroup()));
    }

    private void carryOut(Client client, Verb verb, String argument) throws Refusal {
        if (mode == Mode.NONE && TALKING.contains(verb)) throw new Refusal("The radio has no service.");
        switch (verb) {
            case PTT_DOWN -> client.pressPtt();
            case PTT_UP -> client.releasePtt();
            case CALL_GROUP -> client.callGroup(argument);
            case CALL_BROADCAST -> client.callBroadcast(argument);
            case CALL_PRIVATE -> {
                client.callPrivate(userId(argument));
                engagement.onDialling();
            }
            case UPGRADE_EMERGENCY -> client.upgrade(CallType.EMERGENCY);
            case UPGRADE_IMMINENT_PERIL -> client.upgrade(CallType.IMMINENT_PERIL);
            case DOWNGRADE -> client.downgrade();
            case ALERT_ON -> modes.raiseAlert(client.selectedGroup());
            case ALERT_OFF -> modes.cancelAlert();
            case ACCEPT -> client.accept();
            case REJECT -> client.reject();
            case HANGUP -> client.hangUp();
            case SELECT -> client.select(argument);
            case QUEUE_POSITION -> client.askQueuePosition();
            case QUEUE_CANCEL -> client.cancelQueuedRequest();
            case REPLAY -> sound.replay();
            case KEYS_WIPE -> keys.wipe(() -> events.send(events.event("keys-wiped")));
            case STATUS -> status.send(modes);
            case QUIT_WHEN_IDLE -> quitWhenIdle();
            case QUIT -> quit.run();
        }
    }

    private void quitWhenIdle() {
        if (engagement.isIdle(modes)) quit.run();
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
