package io.talkaround.protocol.talk;

import io.talkaround.protocol.host.SpeechOutput;
import io.talkaround.protocol.rtp.AmrFrames;
import io.talkaround.protocol.rtp.RtpPacket;
import io.talkaround.protocol.time.Timers;
import org.jspecify.annotations.Nullable;

/**
 * Chooses the one call that is played when several carry speech: by call type, then private before broadcast before the
 * selected group before any other. Among equals the one that began first goes on.
 */
public final class Scanner {
    /** Longer than the 160 ms between the comfort noise frames of a talker who pauses (TS 26.193). */
    private static final long QUIET_AFTER_NS = 400_000_000;

    private static final int MAX_VOICES = 8;

    private final SpeechOutput speaker;
    private final Transmitter transmitter;
    private final Timers timers;
    private String selectedGroup = "";
    private @Nullable Talkpath playing;
    private final int[] voices = new int[MAX_VOICES];
    private int voiceCount;
    private long lastPlayedNs;

    public Scanner(SpeechOutput speaker, Transmitter transmitter, Timers timers) {
        this.speaker = speaker;
        this.transmitter = transmitter;
        this.timers = timers;
    }

    public void select(String group) {
        selectedGroup = group;
    }

    public void offer(Talkpath call, RtpPacket packet, AmrFrames frames) {
        Talkpath onAir = transmitter.onAir();
        // The speaker would feed the open microphone, so only something more urgent is worth that.
        if (onAir != null
                && !(onAir == call && call.mixesTalkers())
                && !call.type().outranks(onAir.type())) return;
        Talkpath current = playing;
        int ssrc = (int) packet.ssrc();
        if (current != null && current != call) {
            if (isBusy() && !outranks(call, current)) return;
            stop(current);
        }
        if (indexOf(ssrc) < 0) {
            if (!call.mixesTalkers() || voiceCount == MAX_VOICES) stop(call);
            voices[voiceCount++] = ssrc;
        }
        playing = call;
        lastPlayedNs = timers.nowNs();
        for (int i = 0; i < frames.count(); i++) {
            speaker.play(ssrc, packet.timestamp() + i * AmrFrames.FRAME_SAMPLES, frames.frame(i), frames.length(i));
        }
    }

    public void stop(Talkpath call) {
        if (playing != call) return;
        playing = null;
        while (voiceCount > 0) speaker.endOfBurst(voices[--voiceCount]);
    }

    /** One of the call's talkers has stopped. */
    public void stop(Talkpath call, long ssrc) {
        int index = playing == call ? indexOf((int) ssrc) : -1;
        if (index < 0) return;
        voices[index] = voices[--voiceCount];
        if (voiceCount == 0) playing = null;
        speaker.endOfBurst((int) ssrc);
    }

    /** Whether a talk burst is being played. */
    public boolean isBusy() {
        return playing != null && timers.nowNs() - lastPlayedNs < QUIET_AFTER_NS;
    }

    private int indexOf(int ssrc) {
        for (int i = 0; i < voiceCount; i++) {
            if (voices[i] == ssrc) return i;
        }
        return -1;
    }

    private boolean outranks(Talkpath call, Talkpath other) {
        return call.type() == other.type()
                ? rank(call) > rank(other)
                : call.type().outranks(other.type());
    }

    private int rank(Talkpath call) {
        return switch (call.kind()) {
            case PRIVATE -> 3;
            case BROADCAST -> 2;
            case GROUP -> call.with().equals(selectedGroup) ? 1 : 0;
        };
    }
}
