package io.talkaround.hil.sim;

import java.util.EnumSet;
import java.util.Locale;
import java.util.Set;

/** What must hold in every run. */
enum Invariant {
    NEVER_STUCK("No radio is ever stuck"),
    CALLS_MERGE("Partitioned calls merge again"),
    ONE_TALKER("The group returns to at most one talker"),
    USERS_TOLD("Users are told when two talk at once"),
    EMERGENCY_SHOWN("Emergencies are shown until they end"),
    NO_LOOP("No frame loops"),
    HEARD_ONCE("No frame is heard twice"),
    ONE_GATEWAY("One gateway in range is at work");

    private final String claim;

    Invariant(String claim) {
        this.claim = claim;
    }

    /** Those that a run with so many gateways checks. */
    static Set<Invariant> of(int gateways) {
        return EnumSet.range(NEVER_STUCK, gateways == 0 ? EMERGENCY_SHOWN : ONE_GATEWAY);
    }

    String claim() {
        return claim;
    }

    String key() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
