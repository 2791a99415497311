package io.talkaround.hal.cellular;

import io.talkaround.hal.HalException;
import io.talkaround.hal.modem.Modem;
import io.talkaround.hal.modem.ModemRefusal;
import java.util.Optional;

/** Decides whether a SIM that asks for its PIN gets one. */
public interface CardKeeper {
    /** Empty if the card took the PIN; else the cause and the mend, for the user. */
    Optional<String> unlock(Modem modem) throws HalException, ModemRefusal;
}
