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

    public int exitStatus() {
        return exitStatus;
    }

    @Override
    public String getMessage() {
        return String.valueOf(super.getMessage());
    }
}
