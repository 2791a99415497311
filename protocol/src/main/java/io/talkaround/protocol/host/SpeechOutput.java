package io.talkaround.protocol.host;

/** The jitter buffer, the AMR-WB decoder and the speaker. */
public interface SpeechOutput {
    /** One frame in storage format, in the order of arrival. The array is reused. */
    void play(int ssrc, int rtpTimestamp, byte[] frame, int length);

    /** No more will come; what is buffered still plays. */
    void endOfBurst(int ssrc);
}
