package io.talkaround.protocol.common;

/** How urgent a call is, lowest first (TS 24.379 10.2.2.4.6.1). */
public enum CallType {
    BASIC,
    IMMINENT_PERIL,
    EMERGENCY;

    public boolean outranks(CallType other) {
        return compareTo(other) > 0;
    }
}
