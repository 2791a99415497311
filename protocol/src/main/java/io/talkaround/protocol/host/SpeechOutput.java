package io.talkaround.protocol.host;

/** The jitter buffer, the AMR-WB decoder and the speaker. */
public interface SpeechOutput {
    /** One frame in storage format, in the order of arrival. The array is reused. */
    void play(int ssrc, int rtpTimestamp, byte[] frame, int length);

    /**
     * A frame whose own packet was lost, out of a later one. Frames may go on coming as late as {@code framesLate}, and
     * say nothing of the link's jitter.
     */
    default void playRepeat(int ssrc, int rtpTimestamp, byte[] frame, int length, int framesLate) {
        play(ssrc, rtpTimestamp, frame, length);
    }

    /** No more will come; what is buffered still plays. */
    void endOfBurst(int ssrc);
}
