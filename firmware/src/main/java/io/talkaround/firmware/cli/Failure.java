package io.talkaround.firmware.cli;

/** Ends a subcommand with a message that names the cause and the mend. */
public final class Failure extends Exception {
    public static final int JOB_FAILED = 1;
    public static final int BAD_INPUT = 2;

    private final int exitStatus;

    private Failure(String message, int exitStatus) {
        super(message);
        this.exitStatus = exitStatus;
    }

    public static Failure badInput(String message) {
        return new Failure(message, BAD_INPUT);
    }

    public static Failure jobFailed(String message) {
        return new Failure(message, JOB_FAILED);
    }

    /** One line that is enough to find a bug by, in place of a stack trace. */
    public static String describeBug(Throwable bug) {
        StackTraceElement[] trace = bug.getStackTrace();
        return "Talkaround hit a bug; please report this line: " + bug + (trace.length > 0 ? " at " + trace[0] : "");
    }

    public int exitStatus() {
        return exitStatus;
    }

    @Override
    public String getMessage() {
        return String.valueOf(super.getMessage());
    }
}
