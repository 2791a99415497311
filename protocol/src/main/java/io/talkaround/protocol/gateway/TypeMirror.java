package io.talkaround.protocol.gateway;

import io.talkaround.protocol.client.Parts;
import io.talkaround.protocol.client.Talkgroup;
import io.talkaround.protocol.common.CallType;
import io.talkaround.protocol.common.Refusal;
import io.talkaround.protocol.time.Timer;
import java.time.Duration;

/** Keeps a group's two calls at one type. The higher one wins, unless both sides had it and a user has ended it on one. */
final class TypeMirror {
    private static final Duration TRY_AGAIN_AFTER = Duration.ofSeconds(10);

    /** An upgrade is announced once, when its floor request has been answered. */
    private static final Duration ANNOUNCED_WITHIN = Duration.ofMillis(300);

    private static final int PROBES = 4;

    private final Parts radio;
    private final Talkgroup inside, outside;
    private final Timer pause;
    private final Timer doubt;

    private CallType agreed = CallType.BASIC;
    private CallType asked = CallType.BASIC;
    private CallType tried = CallType.BASIC;
    private CallType indicated = CallType.BASIC;
    private int probesLeft;

    TypeMirror(Parts radio, Talkgroup inside, Talkgroup outside) {
        this.radio = radio;
        this.inside = inside;
        this.outside = outside;
        pause = radio.timers().timer("gateway type", TRY_AGAIN_AFTER, () -> {});
        doubt = radio.timers().timer("gateway type in doubt", ANNOUNCED_WITHIN, this::probe);
    }

    void review() {
        if (outside.isChanging()) return;
        if (asked != CallType.BASIC && !asked.outranks(outside.type())) agreed = asked;
        asked = CallType.BASIC;
        if (inside.type() == outside.type()) {
            agreed = inside.type();
            pause.stop();
            return;
        }
        Talkgroup higher = inside.type().outranks(outside.type()) ? inside : outside;
        Talkgroup lower = higher == inside ? outside : inside;
        CallType type = higher.type();
        boolean ended = type == agreed && !lower.hasLapsed();
        agreed = CallType.BASIC;
        if (!ended && type == tried && pause.isRunning()) return;
        try {
            if (ended) higher.downgrade();
            else raise(lower, type);
        } catch (Refusal refusal) {
            radio.notices().fault("The gateway cannot pass the call's type on. " + refusal.getMessage());
        }
    }

    private void raise(Talkgroup lower, CallType type) throws Refusal {
        tried = type;
        pause.start();
        lower.carry(type);
        if (lower == outside) asked = type;
    }

    /** What happened while the gateway did not work is not known, so an emergency on either side stands. */
    void reset() {
        agreed = asked = CallType.BASIC;
        pause.stop();
        doubt.stop();
    }

    /** A direct floor message has this type. */
    void onIndicated(CallType type) {
        if (!type.outranks(inside.type())) return;
        indicated = type;
        probesLeft = PROBES;
        doubt.startIfStopped();
    }

    private void probe() {
        if (!indicated.outranks(inside.type()) || probesLeft-- == 0) return;
        inside.askType();
        doubt.start();
    }
}
