package io.talkaround.firmware.board;

/** What {@code doctor} found. The text of a bad one gives the cause and the mend. */
public record Finding(String part, Verdict verdict, String text) {
    public enum Verdict {
        OK,
        BAD,
        /** It could not be tried, or only a person can judge it. The text says which. */
        UNTRIED
    }

    public Finding(String part, boolean good, String text) {
        this(part, good ? Verdict.OK : Verdict.BAD, text);
    }

    public static Finding untried(String part, String text) {
        return new Finding(part, Verdict.UNTRIED, text);
    }

    public boolean good() {
        return verdict == Verdict.OK;
    }
}
