package io.talkaround.hal.panel;

import java.time.Duration;

/** Hold to raise the alert, hold longer to cancel it. One press never does both: a user in trouble does not let go. */
final class EmergencyHold implements Button.Action {
    private final User user;
    private final long raiseAfterNs;
    private final long cancelAfterNs;
    private boolean raises;
    private boolean done;

    EmergencyHold(User user, Duration raiseAfter, Duration cancelAfter) {
        this.user = user;
        this.raiseAfterNs = raiseAfter.toNanos();
        this.cancelAfterNs = cancelAfter.toNanos();
    }

    @Override
    public void onPress() {
        raises = !user.isAlerting();
        done = false;
    }

    @Override
    public void onHeld(long forNs) {
        if (done || forNs < (raises ? raiseAfterNs : cancelAfterNs)) return;
        done = true;
        user.alert(raises);
    }
}
