package io.talkaround.hal.modem;

import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How to reach a modem. It has at least one of the two ports; with both, QMI is in charge and AT carries the board's commands.
 *
 * @param context the PDP context that AT uses
 * @param pinTries the AT command that tells how many tries the PIN has left
 * @param setup AT commands for every bring-up
 * @param afterConnect AT commands that tie a new bearer to the network interface
 * @param powerCycle a program and its arguments; empty if the board cannot cut the modem's power
 * @param timeoutMs for an ordinary request; slow ones get a multiple
 * @param retryMs the unit of every pause in recovery
 * @param checkMs between two looks at a modem that reports nothing
 */
public record ModemSettings(
        @Nullable Path at,
        @Nullable Path qmi,
        int baud,
        String apn,
        int context,
        boolean ipv6,
        DataSettings data,
        String pinTries,
        List<String> setup,
        List<String> afterConnect,
        List<String> powerCycle,
        long timeoutMs,
        long retryMs,
        long checkMs) {
    /** For the SIM, and for switching the radio. */
    public long slowTimeoutMs() {
        return 5 * timeoutMs;
    }

    /** By default 150 s, in which the modem's own five tries of T3482 and an attach end (TS 24.301). */
    public long connectTimeoutMs() {
        return 50 * timeoutMs;
    }
}
