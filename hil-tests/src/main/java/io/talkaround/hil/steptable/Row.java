package io.talkaround.hil.steptable;

/**
 * One thing to do or to check. What its cells mean is up to the {@link Bench}.
 *
 * @param contents the names of tables of message contents, separated by spaces
 */
public record Row(String verb, String what, String contents, String when, Line line) {
    @Override
    public String toString() {
        return (verb + " " + what).strip();
    }
}
