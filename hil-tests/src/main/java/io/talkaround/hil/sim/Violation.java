package io.talkaround.hil.sim;

/** The first time in a run that an invariant did not hold. */
record Violation(Invariant invariant, Scenario scenario, long atNs, int radio, String what) {
    String sentence() {
        return "Seed " + scenario.seed() + ", at " + Agenda.seconds(atNs) + " s, radio " + radio + " broke "
                + invariant.key() + ": " + what + ".";
    }
}
