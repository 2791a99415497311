package io.talkaround.protocol.config;

/** The counters of TS 24.380 11.2 and TS 24.379 annex C. A limit is the total number of transmissions. */
public enum CounterName {
    C100(3, "on-network: Floor Release messages"),
    C101(3, "on-network: Floor Requests"),
    C104(3, "on-network: Floor Queue Position Requests"),
    C201(3, "Floor Requests before an idle floor is taken"),
    C204(3, "Floor Queue Position Requests"),
    C205(4, "Floor Granted messages"),
    CFG11(5, "GROUP CALL EMERGENCY END messages"),
    CFG12(5, "GROUP CALL IMMINENT PERIL END messages"),
    CFP1(3, "PRIVATE CALL SETUP REQUEST messages"),
    CFP3(3, "PRIVATE CALL RELEASE messages"),
    CFP4(3, "PRIVATE CALL ACCEPT messages"),
    CFP6(3, "PRIVATE EMERGENCY CALL CANCEL messages");

    private final int defaultLimit;
    private final String purpose;

    CounterName(int defaultLimit, String purpose) {
        this.defaultLimit = defaultLimit;
        this.purpose = purpose;
    }

    public int defaultLimit() {
        return defaultLimit;
    }

    public String purpose() {
        return purpose;
    }
}
