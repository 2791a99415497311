package io.talkaround.hil.sim;

import java.util.Locale;

/** What must hold in every run. */
enum Invariant {
    NEVER_STUCK("No radio is ever stuck"),
    CALLS_MERGE("Partitioned calls merge again"),
    ONE_TALKER("The group returns to at most one talker"),
    USERS_TOLD("Users are told when two talk at once"),
    EMERGENCY_SHOWN("Emergencies are shown until they end");

    private final String claim;

    Invariant(String claim) {
        this.claim = claim;
    }

    String claim() {
        return claim;
    }

    String key() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
