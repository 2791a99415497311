package io.talkaround.firmware.https;

/** A request has failed. The message is one or two sentences for the user, and holds no secret. */
public final class Trouble extends Exception {
    /** What trying again can achieve. */
    public enum Kind {
        PASSING,
        /** The server wants a new access token. */
        TOKEN_REFUSED,
        /** Trying again soon could lock the account. */
        LOGIN_REFUSED
    }

    private final Kind kind;

    public Trouble(String sentence) {
        this(Kind.PASSING, sentence);
    }

    public Trouble(Kind kind, String sentence) {
        super(sentence, null, false, false);
        this.kind = kind;
    }

    public Kind kind() {
        return kind;
    }

    @Override
    public String getMessage() {
        return String.valueOf(super.getMessage());
    }
}
