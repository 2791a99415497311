package io.talkaround.hal.modem;

import io.talkaround.hal.HalException;
import java.util.Optional;
import java.util.OptionalInt;

/**
 * An open modem. What it learns, asked or not, goes to its {@link ModemState} at once, even in the middle of another
 * request. A {@link HalException} means that it has gone, restarted or hung; after a {@link ModemRefusal} it still works.
 */
public interface Modem extends AutoCloseable {
    /** Makes contact and asks for reports. Returns the maker, model and revision. */
    String greet() throws HalException, ModemRefusal;

    void setRadio(boolean on) throws HalException, ModemRefusal;

    Card card() throws HalException, ModemRefusal;

    /** Empty if the modem does not tell. */
    OptionalInt pinTriesLeft() throws HalException, ModemRefusal;

    /** Sends the PIN exactly once. False if the card says that it is wrong. */
    boolean enterPin(Pin pin) throws HalException, ModemRefusal;

    /** Asks for registration, bearer and signal. */
    void refresh() throws HalException, ModemRefusal;

    /** Whether the modem's packets are raw IP, after asking for the board's format if {@code mayChange}. Empty if it does not tell. */
    Optional<Boolean> agreeOnRawIp(boolean mayChange) throws HalException;

    /** Raises the data bearer. */
    void connect(long limitMs) throws HalException, ModemRefusal;

    /** Of the bearer that is up. */
    Addressing addressing() throws HalException, ModemRefusal;

    /** Orders a restart. False if the modem does not take the order. */
    boolean restart() throws HalException;

    /** Waits until one unsolicited report has come, or the deadline. */
    void listen(long deadlineMs) throws HalException;

    @Override
    void close();
}
