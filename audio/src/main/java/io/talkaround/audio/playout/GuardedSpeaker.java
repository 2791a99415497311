package io.talkaround.audio.playout;

import io.talkaround.audio.AudioException;
import io.talkaround.audio.device.Outage;
import io.talkaround.audio.device.Speaker;
import io.talkaround.audio.device.WavSpeaker;

/**
 * Keeps time while the speaker is out of order, so that speech does not pile up and can still be replayed. It tries the
 * speaker again with back-off and at each new sound, and reports a failure once for each sound that it spoils.
 */
final class GuardedSpeaker {
    private final Speaker speaker;
    private final Speaker standIn = WavSpeaker.discarding();
    private final Outage outage;
    private boolean playing;
    private long nextFrameNs;
    private boolean spoilt;

    GuardedSpeaker(Speaker speaker, Outage outage) {
        this.speaker = speaker;
        this.outage = outage;
    }

    long nextFrameNs() {
        return playing ? nextFrameNs : System.nanoTime();
    }

    void play(short[] frame, int samples) {
        playing = true;
        boolean trySpeaker = !spoilt || outage.untilRetryNs(System.nanoTime()) <= 0;
        try {
            nextFrameNs = (trySpeaker ? speaker : standIn).play(frame, samples);
            if (trySpeaker) {
                spoilt = false;
                outage.worked();
            }
        } catch (AudioException e) {
            report(e);
            nextFrameNs = System.nanoTime();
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
        spoilt = false;
    }

    /** Between sounds: tries a failed speaker if that is due, and returns how long it may then be left alone. */
    long tend() {
        if (outage.isOn() && outage.untilRetryNs(System.nanoTime()) <= 0) {
            try {
                speaker.probe();
                outage.worked();
            } catch (AudioException stillAway) {
                outage.failed(System.nanoTime());
            }
        }
        return outage.isOn() ? outage.untilRetryNs(System.nanoTime()) : Talkers.NEVER;
    }

    private void report(AudioException trouble) {
        if (spoilt) outage.failed(System.nanoTime());
        else outage.report(trouble, System.nanoTime());
        spoilt = true;
    }
}
