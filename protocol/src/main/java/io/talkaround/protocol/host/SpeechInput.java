package io.talkaround.protocol.host;

/** The microphone and the AMR-WB encoder. Their frames come back through the client. */
public interface SpeechInput {
    /** Starts a new recording. No frame of an earlier one is delivered after this. */
    void open(int mode);

    void setMode(int mode);

    /** Ends the recording. What was captured until now is still delivered, and then the end is reported. */
    void close();
}
