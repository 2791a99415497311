package io.talkaround.hal.wire;

import io.talkaround.hal.modem.DataSettings;
import io.talkaround.hal.modem.ModemSettings;
import java.util.List;

/** A modem's settings, for the tests of what its driver reads. */
public final class PlainSettings {
    /** Quectel's command asks for the PIN tries that are left. The QMI driver has no use for it. */
    public static final ModemSettings MODEM = new ModemSettings(
            null,
            null,
            0,
            "",
            1,
            false,
            DataSettings.LEFT_TO_THE_SYSTEM,
            "AT+QPINC=\"SC\"",
            List.of(),
            List.of(),
            List.of(),
            60_000,
            1,
            1);

    private PlainSettings() {}
}
