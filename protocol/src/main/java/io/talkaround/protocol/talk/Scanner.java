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

    private final SpeechOutput speaker;
    private final Transmitter transmitter;
    private final Timers timers;
    private String selectedGroup = "";
    private @Nullable Talkpath playing;
    private int playingSsrc;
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
        if (onAir != null && !call.type().outranks(onAir.type())) return;
        Talkpath current = playing;
        int ssrc = (int) packet.ssrc();
        if (current != null && (current != call || ssrc != playingSsrc)) {
            boolean busy = timers.nowNs() - lastPlayedNs < QUIET_AFTER_NS;
            if (current != call && busy && !outranks(call, current)) return;
            stop(current);
        }
        playing = call;
        playingSsrc = ssrc;
        lastPlayedNs = timers.nowNs();
        for (int i = 0; i < frames.count(); i++) {
            speaker.play(ssrc, packet.timestamp() + i * AmrFrames.FRAME_SAMPLES, frames.frame(i), frames.length(i));
        }
    }

    public void stop(Talkpath call) {
        if (playing != call) return;
        playing = null;
        speaker.endOfBurst(playingSsrc);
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
