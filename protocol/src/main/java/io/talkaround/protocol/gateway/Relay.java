package io.talkaround.protocol.gateway;

import static java.util.Objects.requireNonNull;

import io.talkaround.protocol.client.Parts;
import io.talkaround.protocol.client.Talkgroup;
import io.talkaround.protocol.common.CallType;
import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.common.Refusal;
import io.talkaround.protocol.common.Via;
import io.talkaround.protocol.host.Event;
import io.talkaround.protocol.media.rtp.AmrFrames;
import io.talkaround.protocol.media.speech.Copies;
import io.talkaround.protocol.media.speech.Forwarder;
import io.talkaround.protocol.media.speech.Proxy;
import io.talkaround.protocol.media.speech.Talkpath;
import io.talkaround.protocol.time.Timers;
import org.jspecify.annotations.Nullable;

/** One direction of a bridge. It borrows the far side's floor for the talker, sends the speech, and gives the floor back. */
final class Relay implements Proxy {
    private static final int TOP_PRIORITY = 255;

    /** Floor Deny, TS 24.380 8.2.6.2: nobody is there to hear, which is no reason to stop the crew. */
    private static final int ONLY_ONE_PARTICIPANT = 3;

    /** Directly, time for a radio that has been granted the floor to be heard. */
    private static final long ASK_DIRECT_AGAIN_NS = 200_000_000, ASK_SERVER_AGAIN_NS = 1_000_000_000;

    private static final int TRIES = 3;

    /** Less than a word. */
    private static final int SCRAP_FRAMES = 15;

    final Burst burst;
    private final Parts radio;
    private final Via to;
    private final Talkgroup far;
    private final Forwarder speech;

    private @Nullable Talkpath lent;
    private boolean granted;
    private boolean refused;
    private boolean revoked;
    private long refusedNs;
    private long askAgainNs = Long.MIN_VALUE;
    private int failures;
    private int burstNumber;
    private int leftToTalker = -1;
    private boolean insists;
    private boolean hasInsisted;

    Relay(Parts radio, Via to, Talkgroup far, Election election, Copies copies) {
        this.radio = radio;
        this.to = to;
        this.far = far;
        speech = new Forwarder(radio.speech(), to, copies);
        burst = new Burst(radio, election, copies, speech);
    }

    // ---- The far side's answers

    void onNews(Talkpath call, Event event, int number) {
        if (call != lent) return;
        if (event == Event.FLOOR_REVOKED || event == Event.FLOOR_DENIED) revoked = event == Event.FLOOR_REVOKED;
        switch (event) {
            case FLOOR_GRANTED -> refused = false;
            case FLOOR_QUEUED, FLOOR_REVOKED -> onRefused();
            case FLOOR_DENIED -> {
                if (to == Via.NETWORK && number == ONLY_ONE_PARTICIPANT) onFailed();
                else onRefused();
            }
            case FLOOR_TAKEN -> {
                if (number == Event.DUAL_FLOOR && burst.isLive()) onRefused();
            }
            case FLOOR_IDLE -> {
                if (!revoked) askAgainNs = Long.MIN_VALUE; // else the talker would get round the talk limit
            }
            case CALL_ENDED -> onFailed();
            default -> {}
        }
    }

    private void onRefused() {
        if (!refused) refusedNs = radio.timers().nowNs();
        refused = true;
        if (lent != null && !lent.isTaken() && to == Via.NETWORK) failures++;
        waitToAsk();
    }

    private void onFailed() {
        refused = false;
        failures++;
        waitToAsk();
    }

    private void waitToAsk() {
        askAgainNs = radio.timers().nowNs() + (to == Via.DIRECT ? ASK_DIRECT_AGAIN_NS : ASK_SERVER_AGAIN_NS);
    }

    /** What was answered to a lower call type does not hold for this one. */
    void forgetRefusal() {
        refused = revoked = false;
        failures = 0;
        askAgainNs = Long.MIN_VALUE;
    }

    // ---- Working

    /** Whether a request is due, and what it may do to a direct talker. */
    enum Manner {
        WAIT,
        ASK,
        /** Even with nothing to say. */
        INSIST
    }

    /** Returns when it has more to do of itself. */
    long run(Manner manner) {
        if (manner == Manner.INSIST && !insists) askAgainNs = Long.MIN_VALUE;
        boolean fresh = burst.isLive() && burst.number() != burstNumber;
        if (fresh) onNewBurst();
        insists = manner == Manner.INSIST;
        hasInsisted |= insists;
        dropWhatIsPointless();
        if (granted && access() != Talkpath.Access.GRANTED) pause();
        if (!burst.isLive() && speech.heldFrames() == 0 && !insists) return finish();
        if (access() != Talkpath.Access.GRANTED) {
            long againNs = seekFloor(manner);
            if (access() != Talkpath.Access.GRANTED) return againNs;
        }
        granted = true;

        failures = 0;
        long dueNs = speech.send(requireNonNull(lent));
        return burst.isLive() || speech.heldFrames() > 0 ? dueNs : finish();
    }

    /** The server is asked for each talker, so that its queue and its talk limit work as they do for anybody. */
    private void onNewBurst() {
        burstNumber = burst.number();
        if (to == Via.NETWORK && speech.heldFrames() <= 1) giveBack();
        hasInsisted = false;
        if (access() != Talkpath.Access.QUEUED) forgetRefusal();
    }

    private void dropWhatIsPointless() {
        if (failures >= TRIES && !(burst.isLive() && far.type() == CallType.EMERGENCY)) drop();
        else if (!burst.isLive() && speech.heldFrames() > 0 && (speech.isStale() || isScrap())) discard();
    }

    /** What is left of a burst that was cut short, or that the far side has had from its talker. */
    private boolean isScrap() {
        return (refused || (leftToTalker == burst.number() && !granted)) && speech.heldFrames() < SCRAP_FRAMES;
    }

    private long seekFloor(Manner manner) {
        Talkpath call = lent;
        if (call != null && call.access() == Talkpath.Access.OFFERED) call.ask();
        if (manner == Manner.WAIT) return Timers.NEVER;
        if (radio.timers().nowNs() < askAgainNs) return askAgainNs;
        if (call == null || access() == Talkpath.Access.NONE) call = borrow();
        if (call == null) return Timers.NEVER;
        boolean asks =
                switch (call.access()) {
                    case NONE -> insists || !refused || !call.isTaken();
                    case QUEUED -> insists || !refused;
                    case SETTING_UP, REQUESTED, OFFERED, GRANTED -> false;
                };
        if (asks) {
            askAgainNs = radio.timers().nowNs() + AmrFrames.FRAME_NS;
            call.ask();
        }
        return radio.timers().nowNs() < askAgainNs ? askAgainNs : Timers.NEVER;
    }

    /** Null while the radio's own user has the far side's call, or if there can be none. */
    private @Nullable Talkpath borrow() {
        try {
            Talkpath call = far.borrow();
            if (call != lent) giveBack();
            if (call.wantsToTalk() && call != lent) return null;
            call.lendTo(this);
            lent = call;
            return call;
        } catch (Refusal refusal) {
            radio.notices().fault("The gateway cannot pass speech on. " + refusal.getMessage());
            drop();
            waitToAsk();
            return null;
        }
    }

    private long finish() {
        long dueNs = lent != null && granted ? speech.finish(lent) : Timers.NEVER;
        if (dueNs != Timers.NEVER) return dueNs;
        giveBack();
        forgetRefusal();
        return Timers.NEVER;
    }

    private void pause() {
        granted = false;
        speech.pause();
    }

    private void giveBack() {
        Talkpath call = lent;
        lent = null;
        pause();
        if (call != null) call.giveBack();
    }

    /** Throws away what is held. The burst's next frames count again. */
    void discard() {
        speech.clear();
    }

    /** For as long as the talker has the far floor too. Should they lose it, the rest of the burst is carried. */
    long leaveToTalker() {
        leftToTalker = burst.number();
        discard();
        giveBack();
        forgetRefusal();
        return Timers.NEVER;
    }

    /** Gives up the burst for good. */
    void drop() {
        burst.mute();
        discard();
    }

    void stop() {
        burst.end();
        discard();
        giveBack();
        forgetRefusal();
    }

    // ---- Proxy

    /** Directly it speaks for one whom the server has granted the floor already. */
    @Override
    public int priority() {
        return to == Via.DIRECT ? TOP_PRIORITY : burst.priority();
    }

    @Override
    public boolean insists() {
        return insists;
    }

    /** Only to a user whom the server might prefer: one in an emergency, or with a priority that can be passed on. */
    @Override
    public boolean yieldsTo(McpttId requester, int priority) {
        if (burst.isBy(requester)) return false;
        if (requester.equals(far.raisedBy())) return true;
        return !hasInsisted
                && far.type() != CallType.EMERGENCY
                && Math.min(priority, radio.policy().profile().user().priority()) > 0;
    }

    @Override
    public void onReclaimed() {
        lent = null;
        refused = true;
        pause();
    }

    // ---- What there is to know

    Talkpath.Access access() {
        return lent == null ? Talkpath.Access.NONE : lent.access();
    }

    boolean hasFloor() {
        return access() == Talkpath.Access.GRANTED;
    }

    boolean isRefused() {
        return refused;
    }

    /** Whether the floor was not to be had at all. One that was taken back, as at the talk limit, may be had again. */
    boolean isDenied() {
        return refused && !revoked;
    }

    long refusedNs() {
        return refusedNs;
    }

    /** Whether somebody else has the far side's floor, and who. */
    boolean isFarSideTaken() {
        return lent != null && lent.isTaken();
    }

    @Nullable
    McpttId farTalker() {
        return lent == null ? null : lent.talker();
    }
}
