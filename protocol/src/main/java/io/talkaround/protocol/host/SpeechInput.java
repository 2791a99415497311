package io.talkaround.protocol.host;

/** The microphone and the AMR-WB encoder. Their frames come back through the client. */
public interface SpeechInput {
    /** Starts a new recording. No frame of an earlier one is delivered after this. */
    void open(int mode);

    void setMode(int mode);

    /**
     * Codes a frame of the recording anew, because the call does not allow the mode that it has.
     *
     * @param follows whether the frame before it came here too
     * @return the length of the frame in {@code into}; 0 if that cannot be done, and the frame is then left out
     */
    default int recode(byte[] frame, int length, int mode, boolean follows, byte[] into) {
        return 0;
    }

    /** Ends the recording. What was captured until now is still delivered, and then the end is reported. */
    void close();
}
