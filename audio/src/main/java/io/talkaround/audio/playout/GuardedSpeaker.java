package io.talkaround.audio.playout;

import io.talkaround.audio.AudioException;
import io.talkaround.audio.device.Speaker;
import io.talkaround.audio.device.WavSpeaker;
import java.util.function.Consumer;

/**
 * Keeps time while the speaker is out of order, so that speech does not pile up and can still be replayed. It tries the
 * speaker again every second and at each new sound, and reports a failure once for each sound that it spoils.
 */
final class GuardedSpeaker {
    private static final long RETRY_NS = 1_000_000_000;

    private final Speaker speaker;
    private final Speaker standIn = WavSpeaker.discarding();
    private final Consumer<String> fault;
    private boolean playing;
    private long nextFrameNs;
    private boolean failed;
    private long failedNs;

    GuardedSpeaker(Speaker speaker, Consumer<String> fault) {
        this.speaker = speaker;
        this.fault = fault;
    }

    long nextFrameNs() {
        return playing ? nextFrameNs : System.nanoTime();
    }

    void play(short[] frame, int samples) {
        playing = true;
        boolean trySpeaker = !failed || System.nanoTime() - failedNs > RETRY_NS;
        try {
            nextFrameNs = (trySpeaker ? speaker : standIn).play(frame, samples);
            if (trySpeaker) failed = false;
        } catch (AudioException e) {
            report(e);
            nextFrameNs = failedNs;
        }
    }

    void rest() {
        if (!playing) return;
        playing = false;
        try {
            standIn.rest();
            speaker.rest();
        } catch (AudioException e) {
            report(e);
        }
        failed = false;
    }

    private void report(AudioException trouble) {
        if (!failed) fault.accept(String.valueOf(trouble.getMessage()));
        failed = true;
        failedNs = System.nanoTime();
    }
}
