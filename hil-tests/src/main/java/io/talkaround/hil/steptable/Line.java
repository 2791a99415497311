package io.talkaround.hil.steptable;

/** A line of a case, and where it stands. */
public record Line(String file, int number, String text) {
    public String place() {
        return file + ":" + number;
    }
}
