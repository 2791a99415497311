package io.talkaround.hil.result;

import java.util.function.Supplier;

/**
 * A conformance case.
 *
 * @param name what {@code hil run} calls it, such as {@code nist-3}
 * @param source the document and clause or table that it follows
 */
public record Case(String name, String title, String source, Case.Origin origin, Supplier<Result> procedure) {
    /** Who laid down the steps. */
    public enum Origin {
        STANDARD,
        OURS,
        /** A file that was given to {@code hil run}. */
        USER
    }

    /** Runs the case afresh. A radio that misbehaves gives a failed result, not an exception. */
    public Result run() {
        return procedure.get();
    }
}
