package io.talkaround.protocol.gateway;

import io.talkaround.protocol.client.Bearer;
import io.talkaround.protocol.client.Call;
import io.talkaround.protocol.client.Parts;
import io.talkaround.protocol.client.Talkgroup;
import io.talkaround.protocol.common.CallKind;
import io.talkaround.protocol.common.CallType;
import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.common.Via;
import io.talkaround.protocol.config.Group;
import io.talkaround.protocol.gateway.Relay.Manner;
import io.talkaround.protocol.host.Event;
import io.talkaround.protocol.media.rtp.AmrFrames;
import io.talkaround.protocol.media.rtp.RtpPacket;
import io.talkaround.protocol.media.speech.Copies;
import io.talkaround.protocol.media.speech.Talkpath;
import io.talkaround.protocol.offnetwork.DirectBearer;
import io.talkaround.protocol.time.Timer;
import io.talkaround.protocol.time.Timers;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * One group's two calls, with one floor. The server is its arbiter: an inside talker whom the server refuses is stopped.
 * Speech is thrown away only if its talker has been stopped, or is heard by other means; else it follows when it can.
 */
final class Bridge {
    /** Time for the first frames of whoever has the server's floor, which may be this very speech from another gateway. */
    private static final long EVIDENCE_WITHIN_NS = 200_000_000;

    final Election election;
    final TypeMirror types;
    final AlertMirror alerts;

    private final Parts radio;
    private final Group group;
    private final Bearer server;
    private final Talkgroup inside, outside;
    private final Relay inward, outward;
    private final Copies copies;
    private final Timer review;

    /** Who has just started an urgent call at the server. If they talk directly too, their own words follow once it is set up. */
    private @Nullable McpttId urgentCaller;

    private final Timer setUp;
    private boolean working;

    /** A server that refuses although nobody talks must not keep the crew from talking to each other. */
    private boolean toldOfRefusal;

    Bridge(Parts radio, Group group, DirectBearer direct, Bearer server) {
        this.radio = radio;
        this.group = group;
        this.server = server;
        inside = direct.group(group);
        outside = server.group(group);
        review = radio.timers().timer("gateway", Duration.ZERO, this::review);
        setUp = radio.timers().timer("gateway set-up", Duration.ofNanos(Copies.FURTHEST_APART_NS), this::review);
        election = new Election(radio, group, direct, server, this::reviewSoon);
        copies = new Copies(radio.timers());
        inward = new Relay(radio, Via.DIRECT, inside, election, copies);
        outward = new Relay(radio, Via.NETWORK, outside, election, copies);
        types = new TypeMirror(radio, inside, outside);
        alerts = new AlertMirror(radio, inside, outside, election);
    }

    Burst from(Via via) {
        return (via == Via.DIRECT ? outward : inward).burst;
    }

    /** On standby. Should it take over, it knows what each side has had already. */
    void overhear(Talkpath call, RtpPacket packet, AmrFrames frames) {
        if (!packet.isRelayed() || !copies.include(call, packet, frames)) copies.remember(call, packet, frames);
    }

    void overhear(Talkpath call, byte[] spoken) {
        copies.remember(call, spoken);
    }

    /** The talker whom the gateway carries may talk directly too, from an island that has just joined this one. */
    void onUnheeded(Talkpath call, RtpPacket packet, AmrFrames frames) {
        if (packet.isRelayed() || !inward.hasFloor()) return;
        if (copies.include(call, packet, frames)) inward.drop();
        else copies.remember(call, packet, frames);
    }

    void onNews(Talkpath call, Event event, @Nullable McpttId user, int number) {
        if (event == Event.CALL_STARTED
                && call.via() == Via.NETWORK
                && call.type() != CallType.BASIC
                && !radio.policy().id().equals(user)) {
            urgentCaller = user;
            setUp.start();
        }
        Relay from = call.via() == Via.DIRECT ? outward : inward, into = call.via() == Via.DIRECT ? inward : outward;
        if (event == Event.FLOOR_GRANTED && call.proxy() != null && from.burst.isIn(call)) {
            // The gateway has taken the floor from that talker, who knows it.
            if (from == outward && from.isDenied() && !into.burst.isLive()) toldOfRefusal = true;
            from.drop();
            from.burst.end();
        }
        if (event == Event.FLOOR_TAKEN && call.via() == Via.NETWORK) setUp.stop();
        if (event == Event.TWO_TALKERS) election.suspectRival();

        from.burst.onNews(call, event, number);
        into.onNews(call, event, number);
    }

    void reviewSoon() {
        review.startUntil(radio.timers().nowNs());
    }

    void switchOff() {
        election.resign();
        review();
    }

    private void review() {
        election.followBearers();
        if (!server.isUp()) alerts.onOutage();
        answer(Via.DIRECT);
        answer(Via.NETWORK);
        if (!election.isActive()) {
            if (working) stop();
            return;
        }
        working = true;
        types.review();
        long dueNs = Math.min(inward.burst.expire(), outward.burst.expire());
        if (inward.access() == Talkpath.Access.OFFERED) outward.burst.end();
        if (outward.access() == Talkpath.Access.OFFERED) inward.burst.end();
        dueNs = Math.min(dueNs, runOutward());
        dueNs = Math.min(dueNs, runInward());
        if (outward.isRefused() && !hasEvidence()) dueNs = Math.min(dueNs, outward.refusedNs() + EVIDENCE_WITHIN_NS);
        if (dueNs != Timers.NEVER && !review.isRunning()) review.startUntil(dueNs);
    }

    /** A radio in an emergency talks both ways by itself. */
    private boolean isHeardWithoutHelp(Via far) {
        Call call = radio.calls().find(far, CallKind.GROUP, group.name());
        return inward.burst.hasTalkerOf(outward.burst)
                || (call != null && from(far.other()).isBy(call.path().talker()));
    }

    /** Nobody may be there to accept a call. */
    private void answer(Via via) {
        Call call = radio.calls().find(via, CallKind.GROUP, group.name());
        if (call != null) call.accept();
        call = radio.calls().find(via, CallKind.BROADCAST, group.name());
        if (call != null && call.phase() == Call.Phase.INCOMING) call.accept();
    }

    private void stop() {
        working = false;
        inward.stop();
        outward.stop();
        types.reset();
    }

    private long runOutward() {
        if (isHeardWithoutHelp(Via.NETWORK)) return outward.leaveToTalker();
        if (outward.hasFloor()) toldOfRefusal = false;
        if (outside.isChanging()) outward.forgetRefusal();
        boolean carriedByAnother = inward.burst.isEcho() && !outward.hasFloor();
        if (carriedByAnother) outward.discard();
        if (outward.burst.isOwn() && isOverruled()) {
            toldOfRefusal = outward.isDenied() && !inward.burst.isLive();
            outward.burst.revokeOwn();
            outward.discard();
        }
        boolean waits = carriedByAnother
                || (setUp.isRunning() && outward.burst.wasBy(urgentCaller))
                || outside.isChanging()
                || (inward.burst.isBroadcast() && isOverruled());
        return outward.run(waits ? Manner.WAIT : Manner.ASK);
    }

    private long runInward() {
        if (isHeardWithoutHelp(Via.DIRECT)) return inward.leaveToTalker();
        if (outward.burst.isEcho() && !inward.hasFloor()) {
            inward.discard();
            return inward.run(Manner.WAIT);
        }
        if (inward.burst.isOwn() && outward.burst.isLive()) { // the user holds the floor that the other would ask for
            inward.burst.revokeOwn();
            inward.discard();
        }
        if (outward.burst.isLive()) return inward.run(isOverruled() ? Manner.INSIST : Manner.WAIT);
        // Whoever has the direct floor says nothing.
        boolean keptOut = inward.isRefused() && inward.isFarSideTaken() && inward.burst.isLive();
        return inward.run(keptOut && inside.type() != CallType.EMERGENCY ? Manner.INSIST : Manner.ASK);
    }

    /** Whether the inside talker is to be stopped. Nothing stops a direct broadcast, or a talker in an emergency call. */
    private boolean isOverruled() {
        if (!outward.burst.isLive() || outward.burst.isBroadcast() || inside.type() == CallType.EMERGENCY) return false;
        if (inward.burst.isBroadcast() && inside.type() == CallType.BASIC) return true;
        if (!outward.isRefused() || !hasEvidence() || inward.burst.isEcho()) return false;
        if (inward.burst.isOriginal()) return true;
        // A gateway that has vanished keeps the server's floor for a moment.
        if (election.isGateway(outward.farTalker()) && !inward.burst.isLive()) return false;
        return outward.isFarSideTaken() || !toldOfRefusal;
    }

    private boolean hasEvidence() {
        return inward.burst.isOriginal() || radio.timers().nowNs() - outward.refusedNs() >= EVIDENCE_WITHIN_NS;
    }
}
