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
    boolean offline;
    boolean rawIp;
    Lease lease = new Lease(0, false);

    /** The APN, "pap" or "chap", the user and the password that the network demands; empty if it takes any. */
    List<String> login = List.of();

    /** The APN of the context that the modem has stored, and of its bearer; empty for none. */
    String storedApn = "";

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

    /** 0, or the ESM cause of the refusal (TS 24.301 9.9.4.4). */
    int connect(boolean ipv6, String apn, int protocol, String user, String password) {
        if (bearerCure == ModemSimulator.Cure.ANOTHER_APN) return 33;
        if (!isRegistered() || bearerCure != null) return 26;
        String auth = protocol == 1 ? "pap" : protocol == 2 ? "chap" : "";
        if (!login.isEmpty() && !login.equals(List.of(apn, auth, user, password)))
            return login.get(0).equals(apn) ? 29 : 27;
        if (!bearer) lease = new Lease(lease.number() + 1, ipv6);
        bearer = true;
        return 0;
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
        offline = false;
        rawIp = false;
        restartOrdered = false;
        leakedClients = 0;
    }

    private void apply(ModemSimulator.Cure cure) {
        if (bearerCure != null && cure.compareTo(bearerCure) >= 0) bearerCure = null;
    }
}
