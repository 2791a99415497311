package io.talkaround.hal.modem;

import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** What is known of the modem. Its thread writes it; any thread may read it. */
public final class ModemState {
    private final Consumer<Boolean> onCoverage;
    private volatile String identity = "";
    private volatile Card card = Card.STARTING;
    private volatile Registration registration = Registration.NONE;
    private volatile boolean bearer;
    private volatile boolean sidelink;
    private volatile @Nullable Integer rsrpDbm;
    private final AtomicLong ignored = new AtomicLong();
    private boolean blocked;
    private boolean covered;
    private boolean changed;

    /** {@code onCoverage} is called from inside the report that changes it. */
    public ModemState(Consumer<Boolean> onCoverage) {
        this.onCoverage = onCoverage;
    }

    public void setIdentity(String text) {
        identity = text;
    }

    public void setCard(Card now) {
        card = now;
    }

    public void setRegistration(Registration now) {
        changed |= now.isRegistered() != registration.isRegistered();
        registration = now;
        weighCoverage();
    }

    public void setBearer(boolean up) {
        changed |= bearer && !up;
        bearer = up;
        weighCoverage();
    }

    /** Whether something between the bearer and the kernel keeps packets from flowing. */
    public void setBlocked(boolean now) {
        blocked = now;
        weighCoverage();
    }

    public boolean isBlocked() {
        return blocked;
    }

    public void setSidelink(boolean up) {
        sidelink = up;
    }

    public void setRsrpDbm(@Nullable Integer dbm) {
        rsrpDbm = dbm;
    }

    /** The modem has hinted at something that only asking will tell. */
    public void noteChange() {
        changed = true;
    }

    /** A line or frame that is malformed, late, or of no use to the radio. */
    public void countIgnored() {
        ignored.incrementAndGet();
    }

    /** Whether the modem needs a look, since this was last asked. */
    public boolean takeChange() {
        boolean was = changed;
        changed = false;
        return was;
    }

    /** The modem's radio is off, or the modem has gone. */
    public void loseService() {
        setRegistration(Registration.NONE);
        setBearer(false);
        sidelink = false;
        rsrpDbm = null;
    }

    public String identity() {
        return identity;
    }

    public Card card() {
        return card;
    }

    public Registration registration() {
        return registration;
    }

    public boolean hasBearer() {
        return bearer;
    }

    public boolean hasSidelink() {
        return sidelink;
    }

    public @Nullable Integer rsrpDbm() {
        return rsrpDbm;
    }

    public long ignored() {
        return ignored.get();
    }

    private void weighCoverage() {
        if (covered == (registration.isRegistered() && bearer && !blocked)) return;
        covered = !covered;
        onCoverage.accept(covered);
    }
}
