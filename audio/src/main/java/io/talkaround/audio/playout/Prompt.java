package io.talkaround.audio.playout;

/** Something for the radio to say. */
public final class Prompt {
    /** The most urgent first. */
    public enum Rank {
        /** It outlasts a press that comes before its first word. */
        EMERGENCY,
        /** The answer to what the user has just done. */
        ANSWER,
        NEWS
    }

    final String topic;
    final Rank rank;
    final byte[] frames;

    /**
     * @param topic a prompt replaces the one before it on the same topic, which is no longer true
     * @param frames AMR-WB in storage format, one frame after another; none only to withdraw the topic
     */
    public Prompt(String topic, Rank rank, byte[] frames) {
        this.topic = topic;
        this.rank = rank;
        this.frames = frames;
    }
}
