package io.talkaround.firmware.safety;

import io.talkaround.firmware.codeplug.SafetyRules;
import io.talkaround.firmware.mmi.Verb;
import io.talkaround.hal.motion.ManDown;
import io.talkaround.protocol.common.AlertCause;
import io.talkaround.protocol.time.Timer;
import io.talkaround.protocol.time.Timers;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** Calls for help for a user who cannot: first a warning, which any act of the user's answers, and then the alert. */
public final class Guard {
    private static final long SOUND_EVERY_NS = 4_000_000_000L,
            LAST_SECONDS_NS = 8_000_000_000L,
            SECOND_NS = 1_000_000_000;

    /** What the guard does to the radio. */
    public interface Radio {
        boolean isAlerting();

        /** The sign is null for a lone worker. */
        void warn(AlertCause cause, ManDown.@Nullable Sign sign);

        void soundWarning();

        void onAnswered(AlertCause cause);

        void alert(AlertCause cause);
    }

    private final SafetyRules rules;
    private final Timers timers;
    private final Radio radio;
    private final Timer loneWorker;
    private final Timer tick;
    private volatile @Nullable AlertCause warning;
    private long alertAtNs;
    private boolean hasActed;
    private long actedNs;

    public Guard(SafetyRules rules, Timers timers, Radio radio) {
        this.rules = rules;
        this.timers = timers;
        this.radio = radio;
        loneWorker = timers.timer("lone worker", rules.loneWorker(), this::onSilence);
        tick = timers.timer("safety warning", Duration.ZERO, this::onTick);
        awaitUser();
    }

    /** Null unless a warning is sounding. Any thread may ask. */
    public @Nullable AlertCause warning() {
        return warning;
    }

    /**
     * A program that watches the radio, or the loader, is not its user. Nor does a button that comes up show that anybody
     * is well: a hand may have gone limp, or a cable been torn out.
     */
    public void onCommand(Verb verb, boolean fromButtons) {
        boolean letGo = fromButtons && verb == Verb.PTT_UP;
        if (!letGo && verb != Verb.STATUS && verb != Verb.QUIT_WHEN_IDLE && verb != Verb.QUIT) onUserAct();
    }

    public void onUserAct() {
        hasActed = true;
        actedNs = timers.nowNs();
        awaitUser();
        AlertCause answered = warning;
        if (answered == null) return;
        warning = null;
        tick.stop();
        radio.onAnswered(answered);
    }

    /** A user who has pressed a button was not down at that time, so the sign has to last from then on. */
    public void onSign(ManDown.Sign sign) {
        if (!hasActed || timers.nowNs() - actedNs >= rules.signs().timeOf(sign).toNanos())
            warn(AlertCause.MAN_DOWN, sign);
    }

    /** It goes on through an alert, which a dispatcher may end. */
    private void onSilence() {
        awaitUser();
        warn(AlertCause.LONE_WORKER, null);
    }

    private void awaitUser() {
        if (!rules.loneWorker().isZero()) loneWorker.start();
    }

    private void warn(AlertCause cause, ManDown.@Nullable Sign sign) {
        if (warning != null || radio.isAlerting()) return;
        warning = cause;
        alertAtNs = timers.nowNs() + rules.warnFor().toNanos();
        radio.warn(cause, sign);
        sound(SOUND_EVERY_NS); // However short the warning, its prompt needs one long gap.
    }

    private void onTick() {
        long leftNs = alertAtNs - timers.nowNs();
        AlertCause cause = warning;
        if (leftNs > 0) {
            sound(leftNs > LAST_SECONDS_NS ? SOUND_EVERY_NS : SECOND_NS);
        } else if (cause != null) {
            try {
                radio.alert(cause);
            } finally {
                warning = null; // Only now, so that other threads always see the one or the other.
            }
        }
    }

    private void sound(long gapNs) {
        radio.soundWarning();
        tick.startUntil(Math.min(alertAtNs, timers.nowNs() + gapNs));
    }
}
