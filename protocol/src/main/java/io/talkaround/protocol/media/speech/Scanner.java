package io.talkaround.protocol.media.speech;

import io.talkaround.protocol.common.CallKind;
import io.talkaround.protocol.common.CallType;
import io.talkaround.protocol.host.SpeechOutput;
import io.talkaround.protocol.host.Tally;
import io.talkaround.protocol.media.rtp.AmrFrames;
import io.talkaround.protocol.media.rtp.RtpPacket;
import io.talkaround.protocol.time.Timers;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Chooses the one call that is played when several carry speech: by call type, then private before broadcast before the
 * selected group before any other. Among equals the one that began first goes on. The bearer makes no difference.
 */
public final class Scanner {
    /** Longer than the 160 ms between the comfort noise frames of a talker who pauses (TS 26.193). */
    static final long QUIET_AFTER_NS = 400_000_000;

    /** How far a burst that comes both ways may be ahead on one of them. */
    private static final long COPY_LAGS_NS = 1_000_000_000;

    private static final int MAX_VOICES = 8;

    public final Answerback answerback;
    final Copies copies;

    private final SpeechOutput speaker;
    private final Transmitter direct, network;
    private final Tally tally;
    private final Timers timers;
    private String selectedGroup = "";
    private @Nullable Talkpath playing;
    private final int[] voices = new int[MAX_VOICES];
    private final Depacketiser[] sources = new Depacketiser[2 * MAX_VOICES];
    private int voiceCount;
    private long lastPlayedNs;

    /** The call in which the burst that is played, or has just ended, comes a second time. */
    private @Nullable Talkpath copy;

    private boolean cameBothWays;
    private boolean off;

    /** Whether the last packet played was a gateway's, in an urgent call. */
    private boolean relayedUrgently;

    Scanner(SpeechOutput speaker, Transmitter direct, Transmitter network, Timers timers, Tally tally) {
        this.speaker = speaker;
        this.direct = direct;
        this.network = network;
        this.timers = timers;
        this.tally = tally;
        answerback = new Answerback(timers);
        copies = new Copies(timers);
        Arrays.setAll(sources, i -> new Depacketiser());
    }

    public void select(String group) {
        selectedGroup = group;
    }

    /** Else a call that was not being heard would take the speaker while the radio logs off. */
    public void switchOff() {
        off = true;
    }

    void offer(Talkpath call, RtpPacket packet, AmrFrames frames) {
        boolean plays = !off
                && !isCopy(call, packet, frames)
                && !yieldsTo(direct, call)
                && !yieldsTo(network, call)
                && takesTheSpeaker(call);
        if (tally.admits(plays, Tally.Of.UNPLAYED_SPEECH)) {
            listenTo(call, (int) packet.ssrc());
            relayedUrgently = packet.isRelayed() && call.type() != CallType.BASIC;
            if (call.kind() != CallKind.PRIVATE) copies.remember(call, packet, frames);
        }
        Depacketiser source = sourceOf(packet.ssrc());
        source.take(packet, frames, timers.nowNs(), plays ? speaker : null);
        call.transmitter.feedback.onSpeech(call, source.reception);
    }

    private boolean isCopy(Talkpath call, RtpPacket packet, AmrFrames frames) {
        boolean copied =
                copies.include(call, packet, frames, relayedUrgently && timers.nowNs() - lastPlayedNs < QUIET_AFTER_NS);
        if (copied) noteCopy(call);
        return copied;
    }

    /** A new talker takes the place of the one that has been silent longest. */
    private Depacketiser sourceOf(long ssrc) {
        Depacketiser oldest = sources[0];
        for (Depacketiser source : sources) {
            if (source.reception.source() == ssrc) return source;
            if (source.heardNs < oldest.heardNs) oldest = source;
        }
        oldest.reset(ssrc);
        return oldest;
    }

    private void listenTo(Talkpath call, int ssrc) {
        if (indexOf(ssrc) < 0) {
            if (!call.mixesTalkers() || voiceCount == MAX_VOICES) stop(call);
            voices[voiceCount++] = ssrc;
            cameBothWays = false;
            copy = null;
        }
        playing = call;
        lastPlayedNs = timers.nowNs();
        if (call.kind() != CallKind.PRIVATE) answerback.note(call.with(), cameBothWays ? null : call.via());
    }

    /** The speaker would feed the open microphone, so only something more urgent is worth that. */
    private static boolean yieldsTo(Transmitter own, Talkpath call) {
        Talkpath onAir = own.onAir();
        return onAir != null
                && !(onAir == call && call.mixesTalkers())
                && !call.type().outranks(onAir.type());
    }

    /** The second copy of a burst takes over if the first fades, but does not say its last words again. */
    private boolean takesTheSpeaker(Talkpath call) {
        Talkpath current = playing;
        if (current == null) return call != copy || timers.nowNs() - lastPlayedNs >= COPY_LAGS_NS;
        if (current == call) return true;
        if (playing() == null || outranks(call, current)) {
            stop(current);
            return true;
        }
        noteCopy(call);
        return false;
    }

    private void noteCopy(Talkpath call) {
        Talkpath current = playing;
        if (current == null
                || !call.isTwinOf(current)
                || call.talker() == null
                || !Objects.equals(call.talker(), current.talker())) return;
        copy = call;
        cameBothWays = true;
    }

    public void stop(Talkpath call) {
        if (call == copy) copy = null;
        if (playing != call) return;
        playing = null;
        while (voiceCount > 0) endBurst(voices[--voiceCount]);
    }

    /** One of the call's talkers has stopped. */
    public void stop(Talkpath call, long ssrc) {
        if (call == copy) copy = null;
        int index = playing == call ? indexOf((int) ssrc) : -1;
        if (index < 0) return;
        voices[index] = voices[--voiceCount];
        if (voiceCount == 0) playing = null;
        endBurst((int) ssrc);
    }

    private void endBurst(int ssrc) {
        sourceOf(Integer.toUnsignedLong(ssrc)).reception.onBurstEnded();
        speaker.endOfBurst(ssrc);
    }

    /** The call whose talk burst is being played. */
    public @Nullable Talkpath playing() {
        return timers.nowNs() - lastPlayedNs < QUIET_AFTER_NS ? playing : null;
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
