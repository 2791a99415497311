package io.talkaround.protocol.security.srtp;

/**
 * Remembers how far the SRTP rollover counters and SRTCP indices of this radio have got. A group key outlasts a restart,
 * and GCM does not survive one index being used twice.
 */
public interface IndexLedger {
    /** A number of 31 bits, above all that were used before. */
    int fresh();

    void onUsed(int number);
}
