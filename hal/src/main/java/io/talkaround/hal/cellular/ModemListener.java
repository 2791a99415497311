package io.talkaround.hal.cellular;

/** Called on the modem's thread. */
public interface ModemListener {
    void onCoverage(boolean covered);

    /** A look at the modem has found it missing, or without service. */
    default void onNoService() {}

    void onFault(String message);

    void onRecovered(String message);

    /** A step of recovery is being taken: "reconnect", "radio-cycle", "restart" or "power-cycle". */
    void onRecoveryStep(String step);
}
