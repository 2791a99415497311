package io.talkaround.hil.sim;

/** What became of the first words of one kind of burst. Each listener counts. */
final class WordCount {
    private long words, played, framesPlayed, framesSent;

    void add(boolean wasPlayed, int heardFrames, int sentFrames) {
        words++;
        if (wasPlayed) played++;
        framesPlayed += heardFrames;
        framesSent += sentFrames;
    }

    long count() {
        return words;
    }

    /** Of the words, those of which the listener played something, and every frame that reached it. */
    double playedShare() {
        return (double) played / Math.max(1, words);
    }

    double frameShare() {
        return (double) framesPlayed / Math.max(1, framesSent);
    }
}
