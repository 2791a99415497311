package io.talkaround.protocol.onnetwork.call;

import io.talkaround.protocol.common.CallType;
import io.talkaround.protocol.time.Timer;
import io.talkaround.protocol.time.Timers;
import java.time.Duration;

/** Every floor message names the call's type, and so makes up for a re-INVITE that is lost or late. */
final class FloorHints {
    /** SIP, which also says whose emergency it is, has this long to come first. */
    private static final Duration SIP_WITHIN = Duration.ofSeconds(1);

    /** Floor messages from before the end of an emergency are over by then. */
    private static final Duration STRAGGLERS_WITHIN = Duration.ofSeconds(2);

    private final Urgency urgency;
    private final Timer wait;
    private final Timer deaf;
    private CallType indicated = CallType.BASIC;

    FloorHints(Timers timers, Urgency urgency, Runnable onChanged) {
        this.urgency = urgency;
        wait = timers.timer("call type by floor control", SIP_WITHIN, () -> {
            urgency.followFloor(indicated);
            onChanged.run();
        });
        deaf = timers.timer("call type just lowered", STRAGGLERS_WITHIN, () -> {});
    }

    void onIndicated(CallType type) {
        indicated = type;
        if (urgency.isChangedByFloor(type) && !deaf.isRunning()) wait.startIfStopped();
        else wait.stop();
    }

    void onLowered() {
        wait.stop();
        deaf.start();
    }

    void stop() {
        wait.stop();
        deaf.stop();
    }
}
