package io.talkaround.protocol.common;

/** The state of a battery. The voltage is 0 while the level is unknown. */
public record Charge(Level level, int millivolts) {
    public static final Charge UNKNOWN = new Charge(Level.UNKNOWN, 0);

    public enum Level {
        UNKNOWN,
        GOOD,
        LOW,
        EMPTY
    }
}
