package io.talkaround.audio.playout;

import io.talkaround.audio.Pcm;

/** The radio's signals. They differ in rhythm as well as pitch, and lie where a small speaker is loud. */
@SuppressWarnings("ImmutableEnumChecker") // The array is never written or shown.
public enum Tone {
    /** Two quick rising notes: speak. */
    GRANTED(40, 900, 1350),
    /** One long low note. */
    DENIED(350, 400),
    /** Two level pips: wait. */
    QUEUED(70, 700, 0, 700),
    /** Three falling notes. */
    TALK_LIMIT(90, 1500, 1150, 800),
    /** A high warble. */
    EMERGENCY(100, 1900, 1400, 1900, 1400, 1900, 1400),
    /** A trill, twice. */
    RINGING(50, 1050, 1250, 1050, 1250, 1050, 0, 0, 1050, 1250, 1050, 1250, 1050),
    /** Two slow falling notes, twice: the server is lost. */
    OFF_NETWORK(115, 1000, 600, 0, 1000, 600),
    /** Three slow rising notes: it is there. */
    ON_NETWORK(130, 500, 630, 750),
    /** Three low ticks. */
    TWO_TALKERS(40, 550, 0, 550, 0, 550),
    /** A long slide down: nobody is in range. */
    NOBODY(60, 1300, 1150, 1000, 870, 750, 650, 560, 480),
    /** Three shrill pips: press a button, or the alert follows. */
    SAFETY_WARNING(90, 2500, 0, 2500, 0, 2500);

    /** From the most urgent down. */
    enum Rank {
        /** Tells the user whether to speak, and so cannot wait. */
        FLOOR,
        EMERGENCY,
        CALL,
        SERVICE
    }

    private static final int RAMP_SAMPLES = 80;

    private final int noteSamples;
    private final int[] notesHz;

    /** A note of 0 Hz is a rest. */
    Tone(int noteMs, int... notesHz) {
        this.noteSamples = noteMs * Pcm.RATE / 1000;
        this.notesHz = notesHz;
    }

    Rank rank() {
        return switch (this) {
            case GRANTED, DENIED, QUEUED, TALK_LIMIT, NOBODY -> Rank.FLOOR;
            case EMERGENCY, SAFETY_WARNING -> Rank.EMERGENCY;
            case RINGING, TWO_TALKERS -> Rank.CALL;
            case OFF_NETWORK, ON_NETWORK -> Rank.SERVICE;
        };
    }

    int samples() {
        return noteSamples * notesHz.length;
    }

    /** From -1 to 1. Each note swells and fades over 5 ms, so that it does not click. */
    double sample(int at) {
        if (at >= samples()) return 0;
        int inNote = at % noteSamples;
        int fromEdge = Math.min(inNote, noteSamples - 1 - inNote);
        double envelope = fromEdge >= RAMP_SAMPLES ? 1 : (1 - Math.cos(Math.PI * fromEdge / RAMP_SAMPLES)) / 2;
        return envelope * Math.sin(2 * Math.PI * notesHz[at / noteSamples] * inNote / Pcm.RATE);
    }
}
