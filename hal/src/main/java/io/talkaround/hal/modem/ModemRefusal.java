package io.talkaround.hal.modem;

import java.util.Set;

/** The modem turned a request down, or let it time out. */
public final class ModemRefusal extends Exception {
    public static final int UNSPECIFIED = -1;
    public static final int NO_ANSWER = -2;

    /** TS 24.301 9.9.4.4: unknown APN, authentication failed, option not supported, option not subscribed. */
    private static final Set<Integer> SUBSCRIPTION_CAUSES = Set.of(27, 29, 32, 33);

    private final int code;
    private final int esmCause;

    /** {@code code} is the protocol's own; {@code esmCause} is 0 unless the network gave one. */
    public ModemRefusal(String request, int code, int esmCause) {
        super(request
                + (code == NO_ANSWER ? " got no answer" : " was refused")
                + (code >= 0 ? " with error " + code : "")
                + (esmCause > 0 ? " (ESM cause " + esmCause + ")" : ""));
        this.code = code;
        this.esmCause = esmCause;
    }

    public int code() {
        return code;
    }

    /** What to do about a bearer that was refused so. */
    public String mend() {
        return esmCause == 29
                ? "Check the APN's user, password and auth in the board file."
                : "Check the APN, the subscription and the board file.";
    }

    /** Whether the APN or the subscription is wrong, which no restart mends. */
    public boolean blamesSubscription() {
        return SUBSCRIPTION_CAUSES.contains(esmCause);
    }
}
