package io.talkaround.protocol.onnetwork.call;

import io.talkaround.protocol.common.Refusal;
import io.talkaround.protocol.config.Group;
import io.talkaround.protocol.config.GroupType;
import io.talkaround.protocol.onnetwork.service.Uplink;
import io.talkaround.protocol.onnetwork.signalling.Reply;
import io.talkaround.protocol.onnetwork.sip.BackOff;
import io.talkaround.protocol.time.Timer;
import java.time.Duration;
import java.util.concurrent.TimeUnit;

/** Keeps the radio in the session of a chat group, to which nobody is invited (TS 24.379 10.1.2.2.1.1). */
final class Chat {
    /** Warnings (4.4.2). */
    private static final int IS_PREARRANGED = 117, IS_CHAT = 118;

    /** A session that lasted this long was a success, although the server has released it since. */
    private static final long LASTING_NS = 5_000_000_000L;

    /** The first failures pass unsaid: the group's key may be on its way. */
    private static final int FAILURES_TOLD_AT = 3;

    interface Entry {
        /** Does nothing if the radio is in the session, or has no business there. */
        void enter() throws Refusal;
    }

    private final Uplink uplink;
    private final Group group;
    private final Entry entry;
    private final Timer join;
    private final BackOff waits;
    private boolean staysOut;
    private int failures;
    private long joinedNs;

    Chat(Uplink uplink, Group config, Entry entry) {
        this.uplink = uplink;
        this.entry = entry;
        group = config;
        join = uplink.timers.timer("chat join", Duration.ZERO, this::tryToJoin);
        waits = new BackOff(Duration.ofSeconds(1), Duration.ofMinutes(1), uplink.host.random());
    }

    /** Every group has one of these, since the server may say that the codeplug is wrong. */
    boolean isChat() {
        return uplink.policy.typeOf(group) == GroupType.CHAT;
    }

    void joinIn(long delayNs) {
        staysOut = false;
        if (isChat()) join.startFor(delayNs);
    }

    /** Until the next {@link #joinIn}, or a session that begins by other means. */
    void stayOut() {
        staysOut = true;
        join.stop();
    }

    private void tryToJoin() {
        try {
            if (isChat()) entry.enter();
        } catch (Refusal refusal) {
            // The server has seen nothing of it, and a key that comes late must not leave the radio deaf for a minute
            // more.
            count(refusal.getMessage());
            join.startFor(TimeUnit.SECONDS.toNanos(failures < FAILURES_TOLD_AT ? 1 : 5));
        }
    }

    /** Returns whether the call failed only for being no chat call, so that a join will follow. */
    boolean onRefused(Reply reply) {
        boolean was = isChat();
        if (reply.hasWarning(IS_CHAT)) uplink.policy.setType(group.id(), GroupType.CHAT);
        else if (reply.hasWarning(IS_PREARRANGED)) uplink.policy.setType(group.id(), GroupType.PREARRANGED);
        return !was && isChat();
    }

    void onJoined() {
        staysOut = false;
        failures = 0;
        joinedNs = uplink.timers.nowNs();
        join.stop();
    }

    void onLeft() {
        if (uplink.timers.nowNs() - joinedNs >= LASTING_NS) waits.reset();
        tryAgainLater();
    }

    void onFailed(String why) {
        count(why);
        tryAgainLater();
    }

    private void count(String why) {
        if (isChat() && !staysOut && ++failures == FAILURES_TOLD_AT)
            uplink.notices.fault("The radio cannot join chat group " + group.name() + ", and does not hear it: "
                    + why.replaceFirst("\\.$", "") + ". It keeps trying.");
    }

    private void tryAgainLater() {
        if (isChat() && !staysOut) join.startFor(waits.nextNs());
    }
}
