package io.talkaround.audio;

/** Trouble with a sound file, device or library. The message is for the user: it gives the cause and the mend. */
public final class AudioException extends Exception {
    public AudioException(String message) {
        super(message);
    }

    public AudioException(String message, Throwable cause) {
        super(message, cause);
    }
}
