package io.talkaround.firmware.radio;

import io.talkaround.audio.playout.Tone;
import io.talkaround.protocol.host.Notice;
import java.util.function.Consumer;

/** Decides when a tone is due. The granted tone says "speak now", so it comes once, and when the microphone hears. */
final class Cues {
    /** How far the news of one emergency may be apart on the two bearers. */
    private static final long COPY_LAGS_NS = 5_000_000_000L;

    private enum Microphone {
        CLOSED,
        WAKING,
        HEARING
    }

    private final Consumer<Tone> speaker;
    private Microphone microphone = Microphone.CLOSED;
    private boolean permitOwed;
    private boolean permitGiven;

    private final Notice emergency = new Notice();
    private boolean copyAwaited;
    private long emergencyNs;

    Cues(Consumer<Tone> speaker) {
        this.speaker = speaker;
    }

    void tone(Tone tone) {
        if (tone == Tone.GRANTED) {
            permitOwed = !permitGiven;
            return;
        }
        if (tone == Tone.DENIED || tone == Tone.QUEUED) {
            permitOwed = false;
            permitGiven = false;
        }
        speaker.accept(tone);
    }

    /** Sounds the warble, unless it has just sounded for the same emergency on the other bearer. */
    void emergency(Notice notice, long nowNs) {
        boolean copy = copyAwaited
                && nowNs - emergencyNs < COPY_LAGS_NS
                && notice.via() != emergency.via()
                && notice.type() == emergency.type()
                && notice.with().equals(emergency.with())
                && notice.user() != null
                && notice.user().equals(emergency.user());
        copyAwaited = !copy;
        emergency.copyOf(notice);
        emergencyNs = nowNs;
        if (!copy) speaker.accept(Tone.EMERGENCY);
    }

    void onOpened() {
        microphone = Microphone.WAKING;
        permitGiven = false;
    }

    /** Before the frame is sent. */
    void onFrame() {
        if (microphone == Microphone.WAKING) microphone = Microphone.HEARING;
        settle();
    }

    void onClosed() {
        microphone = Microphone.CLOSED;
        permitOwed = false;
        permitGiven = false;
    }

    boolean isMicrophoneOpen() {
        return microphone != Microphone.CLOSED;
    }

    /** At the end of a cycle: a grant from the queue is told just before the microphone is opened for it. */
    void settle() {
        if (!permitOwed || microphone == Microphone.WAKING) return;
        permitOwed = false;
        permitGiven = microphone == Microphone.HEARING;
        speaker.accept(Tone.GRANTED);
    }
}
