package io.talkaround.protocol.onnetwork.sip;

import io.talkaround.protocol.host.Tally;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.Collectors;

/** What {@code status} says of SIP's traffic. */
final class Counts {
    enum Of {
        SENT,
        RECEIVED,
        RETRANSMITTED,
        MALFORMED,
        UNEXPECTED,
        OVER_LIMIT,
        REGISTRATIONS,
        LOSSES
    }

    private final long[] counts = new long[Of.values().length];

    @SuppressWarnings("EnumOrdinal") // an index that never leaves this class
    void count(Of what) {
        counts[what.ordinal()]++;
    }

    @SuppressWarnings("EnumOrdinal")
    Map<String, Long> all() {
        return Arrays.stream(Of.values())
                .collect(Collectors.toMap(what -> "sip-" + Tally.nameOf(what), what -> counts[what.ordinal()]));
    }
}
