package io.talkaround.protocol.security.keys;

import io.talkaround.protocol.common.Refusal;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;

/** The parameters of an SP payload (RFC 3830 6.10.1). TS 33.180 leaves one choice: whether SRTP carries the ROC. */
final class SrtpPolicy {
    private static final int AUTHENTICATION = 2, ROC_RATE = 13, ROC_OCTETS = 18;
    private static final int NO_AUTHENTICATION = 0, RCC_MODE_3 = 4;

    /** AES-GCM; a key of 16 octets; a salt of 12; the AES-CM PRF, run once; SRTP and SRTCP encrypted; a tag of 16. */
    private static final Map<Integer, Integer> FIXED =
            new TreeMap<>(Map.of(0, 6, 1, 16, 4, 12, 5, 0, 6, 0, 7, 1, 8, 1, 20, 16));

    private SrtpPolicy() {}

    /** See {@link TrafficKey#rocEvery}. */
    static int rocEvery(byte[] parameters) throws Refusal {
        Map<Integer, Long> values = new HashMap<>();
        for (Cursor in = new Cursor(parameters); in.left() > 0; ) {
            int type = in.u8();
            long value = in.number(in.u8());
            Integer only = FIXED.get(type);
            Payloads.require(only == null || only == value, "asks for SRTP other than AEAD_AES_128_GCM");
            values.put(type, value);
        }
        long authentication = values.getOrDefault(AUTHENTICATION, (long) NO_AUTHENTICATION);
        if (authentication == NO_AUTHENTICATION) return 0;
        long rate = values.getOrDefault(ROC_RATE, 1L);
        Payloads.require(
                authentication == RCC_MODE_3 && values.getOrDefault(ROC_OCTETS, 4L) == 4 && rate >= 1 && rate <= 0xFFFF,
                "asks for SRTP authentication other than mode 3 of RFC 4771");
        return (int) rate;
    }

    static byte[] write(int rocEvery) {
        Pen out = new Pen();
        FIXED.forEach((type, value) -> out.u8(type, 1, value));
        if (rocEvery > 0)
            out.u8(AUTHENTICATION, 1, RCC_MODE_3, ROC_OCTETS, 1, 4, ROC_RATE, 2).number(2, rocEvery);
        return out.bytes();
    }
}
