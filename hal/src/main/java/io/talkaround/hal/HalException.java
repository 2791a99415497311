package io.talkaround.hal;

/** Trouble with a device. The message is for the user: it gives the cause and the mend. */
public final class HalException extends Exception {
    public HalException(String message) {
        super(message);
    }

    public HalException(String message, Throwable cause) {
        super(message, cause);
    }

    @Override
    public String getMessage() {
        return String.valueOf(super.getMessage());
    }
}
