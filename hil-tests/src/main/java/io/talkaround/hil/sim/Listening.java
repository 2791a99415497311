package io.talkaround.hil.sim;

import io.talkaround.protocol.common.CallKind;
import io.talkaround.protocol.common.Via;
import io.talkaround.protocol.host.Event;
import io.talkaround.protocol.host.Notice;
import org.jspecify.annotations.Nullable;

/** One radio as a listener: which calls its user wants to hear, and what a lost Floor Release costs it. */
final class Listening {
    private final Run run;
    private final Station station;
    private boolean inPrivateCall;
    private boolean playing;
    private int voice;
    private @Nullable Station finished;
    private long finishedNs;

    Listening(Run run, Station station) {
        this.run = run;
        this.station = station;
    }

    void onPowerCut() {
        inPrivateCall = false;
        playing = false;
        finished = null;
    }

    /** A private call that the link has ended is still wanted. */
    void onNotice(Notice notice) {
        if (notice.kind() != CallKind.PRIVATE) return;
        if (notice.event() == Event.CALL_INCOMING || notice.event() == Event.CALL_STARTED) inPrivateCall = true;
        if (notice.event() == Event.CALL_ENDED) inPrivateCall &= isUnanswered(notice);
    }

    static boolean isUnanswered(Notice ended) {
        return "no response".equals(ended.text());
    }

    /** Whether the user has not left the group's call, on the side that the radio is on. */
    boolean isInGroupCall() {
        return station.side.hasDirectLink()
                ? station.isInGroupCall(Via.DIRECT) || wants(CallKind.GROUP)
                : station.isInGroupCall(Via.NETWORK);
    }

    /** False if the user has left the call, or would have to accept it first. */
    boolean wants(CallKind kind) {
        if (kind == CallKind.PRIVATE) return inPrivateCall;
        boolean asks = station.profile.user().askBefore().contains(kind);
        String state = station.status().stream()
                .filter(machine -> machine.kind() == kind && machine.machine().equals("call control"))
                .findFirst()
                .orElseThrow()
                .state();
        if (kind == CallKind.BROADCAST) return !asks;
        return state.startsWith("S3") || state.startsWith("S2") || (state.startsWith("S1") && !asks);
    }

    void onPlayed(int ssrc) {
        if (finished != null && finished.isTransmitting()) onBurstEnded();
        playing = true;
        voice = ssrc;
    }

    /** The Floor Release that ends a burst has not reached this radio. */
    void onReleaseLost(Station talker) {
        if (!playing || voice != talker.ssrc || finished != null) return;
        finished = talker;
        finishedNs = run.nowNs();
    }

    void onBurstEnded() {
        if (finished != null) run.figures().lostRelease.add(run.nowNs() - finishedNs);
        finished = null;
        playing = false;
    }
}
