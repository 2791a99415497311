package io.talkaround.hil.modem;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What the simulated modem is, whichever port asks. Guarded by its {@link ModemSimulator}. */
final class Baseband {
    static final int RSRP_DBM = -95;

    final List<String> heard = new ArrayList<>();
    boolean inCoverage = true;
    boolean hasCard = true;
    String pin = "";
    int pinTries = 3;
    boolean unlocked;

    /** For so many more looks the card seems locked, as one that is starting may. */
    int unsettledLooks;

    boolean radioOn = true;
    boolean bearer;
    boolean hung;
    boolean restartOrdered;
    int leakedClients;
    ModemSimulator.@Nullable Cure bearerCure;

    boolean isLocked() {
        return !pin.isEmpty() && !unlocked;
    }

    boolean looksLocked() {
        if (unsettledLooks == 0) return isLocked();
        unsettledLooks--;
        return true;
    }

    boolean isRegistered() {
        return radioOn && inCoverage && hasCard && !isLocked();
    }

    boolean verify(String offered) {
        heard.add("PIN");
        unlocked = pinTries > 0 && offered.equals(pin);
        pinTries = unlocked ? 3 : Math.max(0, pinTries - 1);
        return unlocked;
    }

    boolean connect() {
        bearer = isRegistered() && bearerCure == null;
        return bearer;
    }

    boolean lacksSubscription() {
        return bearerCure == ModemSimulator.Cure.ANOTHER_APN;
    }

    void setRadio(boolean on) {
        radioOn = on;
        if (on) return;
        bearer = false;
        apply(ModemSimulator.Cure.RADIO_CYCLE);
    }

    void boot(ModemSimulator.Cure how) {
        apply(how);
        unlocked = false;
        radioOn = true;
        bearer = false;
        hung = false;
        restartOrdered = false;
        leakedClients = 0;
    }

    private void apply(ModemSimulator.Cure cure) {
        if (bearerCure != null && cure.compareTo(bearerCure) >= 0) bearerCure = null;
    }
}
