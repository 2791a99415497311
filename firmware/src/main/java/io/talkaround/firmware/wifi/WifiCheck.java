package io.talkaround.firmware.wifi;

import io.talkaround.firmware.board.Finding;
import io.talkaround.firmware.board.WifiSettings;
import io.talkaround.firmware.cli.Failure;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What {@code doctor} can tell of Wi-Fi. It needs no privilege, and changes nothing. */
public final class WifiCheck {
    private static final String PART = "Wi-Fi";
    private static final String MEND =
            "Run 'sudo systemctl start talkaround-link', or 'sudo talkaround link up --board' with this board.";
    private static final int LONGEST_HOLD_MS = 310;

    private final Machine machine;
    private final List<Finding> findings = new ArrayList<>();

    private WifiCheck(Machine machine) {
        this.machine = machine;
    }

    /** {@code interfaceName} is that of the codeplug, if there is one. */
    public static List<Finding> examine(@Nullable WifiSettings own, @Nullable String interfaceName, Machine machine) {
        WifiCheck check = new WifiCheck(machine);
        try {
            if (own != null) check.ownNetwork(own, interfaceName);
            else {
                for (Adapter adapter : Adapter.all(machine)) {
                    if (adapter.name().equals(interfaceName)) check.othersNetwork(adapter);
                }
            }
        } catch (Failure fault) {
            check.bad(fault.getMessage());
        }
        return check.findings;
    }

    private void ownNetwork(WifiSettings wanted, @Nullable String interfaceName) throws Failure {
        OwnNetwork network = new OwnNetwork(wanted, machine);
        Adapter adapter = network.adapter;
        if (interfaceName != null
                && !List.of(adapter.name(), OwnNetwork.INTERFACE).contains(interfaceName))
            bad("The board's network is on " + adapter.name() + ", but the codeplug talks on " + interfaceName
                    + ". Set its [direct] interface to \"" + adapter.name() + "\".");
        adapter.requireUnblocked();
        String country = machine.country();
        if (wanted.country() == null && country.equals("00"))
            bad("No country is set. Add one under [link] in the board file, such as country = \"DE\".");
        if (wanted.country() != null && !country.equals(wanted.country()))
            throw Failure.jobFailed(
                    "The kernel keeps the rules of country " + country + ", not " + wanted.country() + ". " + MEND);
        adapter.requireChannel(wanted);
        if (!network.isJoined())
            throw Failure.jobFailed(adapter.name() + " is not in " + wanted.describe() + ". " + MEND);
        findings.add(new Finding(
                PART, true, adapter.name() + " is in " + wanted.describe() + ", with the rules of " + country + "."));
        neighbours(adapter);
    }

    private void neighbours(Adapter adapter) throws Failure {
        long heard = adapter.neighbours();
        findings.add(
                heard == 0
                        ? Finding.untried(
                                PART, "No other radio is heard. Switch one on with the same mode, name and channel.")
                        : new Finding(PART, true, "Radios heard directly: " + heard + "."));
    }

    private void othersNetwork(Adapter adapter) throws Failure {
        adapter.requireUnblocked();
        if (adapter.isRouted()) {
            neighbours(adapter);
            return;
        }
        String link = machine.run("iw dev " + adapter.name() + " link");
        if (adapter.savesPower())
            bad(adapter.name() + " saves power, which makes the access point hold speech back. Run 'sudo iw dev "
                    + adapter.name() + " set power_save off'; the package keeps it off.");
        // The beacon interval is in units of 1024 microseconds.
        long holdMs = number("dtim period", link) * number("beacon int", link) * 1024 / 1000;
        if (holdMs > LONGEST_HOLD_MS)
            bad("While any station sleeps, the access point holds multicast for up to " + holdMs
                    + " ms, and radios allow for " + LONGEST_HOLD_MS + ". Set its DTIM period to 1.");
        else if (holdMs > 0)
            findings.add(new Finding(PART, true, "The access point holds multicast for " + holdMs + " ms at most."));
    }

    private static long number(String label, String text) {
        return Adapter.find(label + ":\\s*(\\d{1,5})", text)
                .map(Long::parseLong)
                .orElse(0L);
    }

    private void bad(String text) {
        findings.add(new Finding(PART, false, text));
    }
}
