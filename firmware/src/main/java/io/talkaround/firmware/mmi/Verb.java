package io.talkaround.firmware.mmi;

import java.util.Locale;

/** What a command asks for. Its words are its name in lower case. */
public enum Verb {
    PTT_DOWN,
    PTT_HOLD,
    PTT_UP,
    CALL_GROUP("NAME"),
    CALL_BROADCAST("NAME"),
    CALL_PRIVATE("ID"),
    UPGRADE_EMERGENCY,
    UPGRADE_IMMINENT_PERIL,
    DOWNGRADE,
    ALERT_ON,
    ALERT_OFF,
    ACCEPT,
    REJECT,
    HANGUP,
    SELECT("NAME"),
    QUEUE_POSITION,
    QUEUE_CANCEL,
    REPLAY,
    KEYS_WIPE,
    OK,
    STATUS,
    QUIT_WHEN_IDLE,
    QUIT;

    private final String argument;
    private final String words =
            name().toLowerCase(Locale.ROOT).replaceFirst("_", " ").replace('_', '-');

    Verb() {
        this("");
    }

    Verb(String argument) {
        this.argument = argument;
    }

    String words() {
        return words;
    }

    boolean takesArgument() {
        return !argument.isEmpty();
    }

    String usage() {
        return takesArgument() ? words() + " " + argument : words();
    }
}
