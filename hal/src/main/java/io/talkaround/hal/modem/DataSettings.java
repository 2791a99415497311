package io.talkaround.hal.modem;

import org.jspecify.annotations.Nullable;

/**
 * How a bearer comes to carry packets.
 *
 * @param interfaceName null to find it from the modem's port
 * @param radioSetsUp false if the system sets the interface up by itself
 * @param rawIp the data format to ask a QMI modem for, and to expect of one that is driven by AT
 */
public record DataSettings(
        @Nullable String interfaceName,
        boolean radioSetsUp,
        boolean rawIp,
        @Nullable Credentials credentials) {
    public static final DataSettings LEFT_TO_THE_SYSTEM = new DataSettings(null, false, true, null);
}
