package io.talkaround.hal.cellular;

import static java.util.Objects.requireNonNull;

import io.talkaround.hal.HalException;
import io.talkaround.hal.linux.Interfaces;
import io.talkaround.hal.modem.Addressing;
import io.talkaround.hal.modem.Modem;
import io.talkaround.hal.modem.ModemRefusal;
import io.talkaround.hal.modem.ModemSettings;
import io.talkaround.hal.wire.Pulse;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The way of packets between a bearer and the kernel: has the modem's interface set up, and checks that it is. */
public final class DataPath {
    /** In retries: the longest pause before a request that failed is made again. */
    private static final int LONG = 30;

    private final ModemSettings settings;
    private final Interfaces system = Interfaces.SYSTEM;
    private final BearerHelper helper;
    private @Nullable Boolean rawIp;
    private boolean knowsFormat;

    /** The interface that may hold settings of ours. */
    private @Nullable String touched;

    private @Nullable Addressing applied;
    private String resolverFile = "";
    private Optional<String> refusal = Optional.empty();
    private int refusals;
    private long askAtMs;
    private boolean swept;

    public DataPath(ModemSettings settings, Pulse pulse) {
        this.settings = settings;
        helper = new BearerHelper(pulse, settings.slowTimeoutMs());
    }

    /** A simulator on pseudo-terminals that has no interface. Its bearer is taken at its word. */
    public static boolean isImaginary(ModemSettings settings) {
        try {
            return settings.data().interfaceName() == null
                    && portOf(settings).toRealPath().startsWith("/dev/pts");
        } catch (IOException missing) {
            return false;
        }
    }

    /** Whether the radio sets the interface up. Under a package that has no helper, that is left to the system. */
    public boolean isOurs() {
        return settings.data().radioSetsUp() && BearerHelper.isThere();
    }

    public Optional<String> interfaceName() {
        String named = settings.data().interfaceName();
        if (named != null) return Optional.of(named).filter(system::exists);
        Optional<String> own = system.behind(portOf(settings));
        if (settings.qmi() != null || isOurs()) return own;
        // The system may run PPP, and leave the modem's own interface idle.
        return own.filter(name -> !system.addresses(name).isEmpty())
                .or(system::cellularInUse)
                .or(() -> own);
    }

    /** What the radio has set the interface to. */
    public Optional<Addressing> applied() {
        return Optional.ofNullable(applied);
    }

    /** Before a bearer is raised: a modem changes its data format only while it has none. */
    public void prepare(Modem modem) throws HalException {
        if (isImaginary(settings)) return;
        rawIp = modem.agreeOnRawIp(isOurs()).orElse(null);
        knowsFormat = true;
    }

    /** While there is a bearer. Empty if packets can flow; else the cause and the mend. */
    public Optional<String> tend(Modem modem) throws HalException, ModemRefusal {
        if (isImaginary(settings)) return Optional.empty();
        String name = interfaceName().orElse(null);
        if (name == null) {
            String named = settings.data().interfaceName();
            return Optional.of((named == null ? "The modem has no network interface." : "There is no " + named + ".")
                    + " Check its USB mode and that its driver, such as qmi_wwan, is loaded; 'ip link' shows what"
                    + " [modem] interface can name.");
        }
        if (!knowsFormat) prepare(modem);
        if (isOurs()) return setUp(name, modem.addressing());
        return flaw(name, null)
                .map(flaw -> flaw
                        + (settings.data().radioSetsUp()
                                ? ". Install the current package, and run 'systemctl start talkaround-bearer.socket'."
                                : ". Have the system set it up, or give [modem] interface-setup = \"radio\"."));
    }

    /** While there is no bearer. The first time, it removes what a radio that crashed has left. */
    public void withdraw() {
        if (!swept && touched == null && isOurs()) touched = interfaceName().orElse(null);
        if (touched != null) {
            helper.down(touched); // what it fails to remove, the next bearer replaces
            swept = true;
        }
        touched = null;
        applied = null;
        refusals = 0;
        knowsFormat = false;
    }

    private Optional<String> setUp(String name, Addressing given) {
        // NetworkManager and DHCP clients write the resolver's file anew whenever another link changes.
        boolean stands = given.equals(applied)
                && flaw(name, given).isEmpty()
                && system.resolverFile().equals(resolverFile);
        if (stands) {
            refusals = 0;
            return Optional.empty();
        }
        if (refusals == 0 || Pulse.nowMs() >= askAtMs) {
            touched = name;
            refusal = helper.up(name, rawIp == null ? settings.data().rawIp() : rawIp, given)
                    .or(() -> flaw(name, given));
            resolverFile = system.resolverFile();
            applied = refusal.isEmpty() ? given : null;
            refusals = refusal.isEmpty() ? 0 : Math.min(refusals + 1, LONG);
            askAtMs = Pulse.nowMs() + refusals * settings.retryMs();
        }
        return refusal.map(cause -> name + " cannot be set up: " + cause
                + ". Mend that, or leave it to the system with [modem] interface-setup = \"system\".");
    }

    /** Of an interface that the system sets up, only the format and some address are asked for. */
    private Optional<String> flaw(String name, @Nullable Addressing given) {
        Boolean kernel = system.isRawIp(name).orElse(null);
        if (rawIp != null && kernel != null && !rawIp.equals(kernel)) {
            return Optional.of("The modem's data format is " + formatName(rawIp) + ", and that of " + name + " is "
                    + formatName(kernel));
        }
        if (system.addresses(name).isEmpty()) return Optional.of(name + " is down or has no address");
        if (given == null) return Optional.empty();
        // Given only a link-local IPv6 address, the kernel makes the other from the router's advertisement.
        if (!given.address().isLinkLocalAddress() && !system.addresses(name).contains(given.address()))
            return Optional.of(name + " lacks the bearer's address");
        if (system.mtu(name) != given.mtu()) return Optional.of(name + " lacks the bearer's MTU");
        return system.hasDefaultRoute(name, settings.ipv6())
                ? Optional.empty()
                : Optional.of(name + " has no default route");
    }

    public static String formatName(boolean rawIp) {
        return rawIp ? "raw IP" : "802.3";
    }

    private static Path portOf(ModemSettings settings) {
        Path qmi = settings.qmi();
        return qmi != null ? qmi : requireNonNull(settings.at());
    }
}
