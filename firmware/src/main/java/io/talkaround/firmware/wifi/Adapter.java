package io.talkaround.firmware.wifi;

import io.talkaround.firmware.board.WifiSettings;
import io.talkaround.firmware.board.WifiSettings.Mode;
import io.talkaround.firmware.cli.Failure;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** A Wi-Fi interface, as sysfs and iw describe it. Each {@code require} fails with the cause and the mend. */
record Adapter(String name, Machine machine) {
    static List<Adapter> all(Machine machine) {
        return machine.list("").stream()
                .map(name -> new Adapter(name, machine))
                .filter(adapter -> !adapter.phy().isEmpty())
                .toList();
    }

    /** The one that the settings name, else one that is in the network already, else the first that has the mode. */
    static Adapter choose(WifiSettings wanted, Machine machine) throws Failure {
        List<Adapter> all = all(machine);
        if (all.isEmpty())
            throw Failure.jobFailed("There is no Wi-Fi adapter. Plug one in; on a Raspberry Pi, take"
                    + " dtoverlay=disable-wifi out of config.txt.");
        List<Adapter> named = all.stream()
                .filter(each -> wanted.adapter() == null || each.name.equalsIgnoreCase(wanted.adapter()))
                .sorted((a, b) -> Boolean.compare(b.isRouted(), a.isRouted()))
                .toList();
        if (named.isEmpty())
            throw Failure.jobFailed("There is no Wi-Fi adapter " + wanted.adapter()
                    + ". Plug it in, or set adapter to one of: " + names(all) + ".");
        for (Adapter each : named) if (each.has(wanted.mode())) return each;
        throw Failure.badInput(
                wanted.mode() == Mode.MESH
                        ? "There is no mesh mode (802.11s) on " + names(named) + "; a Raspberry Pi's own chip lacks it."
                                + " Set wifi = \"ad-hoc\" on every radio, or plug in an adapter that has it."
                        : "There is no ad-hoc mode (IBSS) on " + names(named)
                                + ". Plug in an adapter for which 'iw list' shows it.");
    }

    private static String names(List<Adapter> adapters) {
        return adapters.stream().map(Adapter::name).collect(Collectors.joining(", "));
    }

    private static String iwWordFor(Mode mode) {
        return mode == Mode.MESH ? "mesh point" : "IBSS";
    }

    static Optional<String> find(String regex, String text) {
        return Pattern.compile(regex).matcher(text).results().findFirst().map(match -> match.group(1));
    }

    private String phy() {
        return machine.read(name + "/phy80211/name");
    }

    private String abilities() throws Failure {
        return machine.run("iw phy " + phy() + " info");
    }

    private boolean has(Mode mode) throws Failure {
        return find("Supported interface modes:((?:\\n\\s+\\* .*)+)", abilities())
                .orElse("")
                .contains("* " + iwWordFor(mode));
    }

    String mac() {
        return machine.read(name + "/address");
    }

    /** Whether batman-adv sends through it. */
    boolean isRouted() {
        return machine.list(name).contains("upper_" + OwnNetwork.INTERFACE);
    }

    /** Whether it is up, in that mode and on that channel. */
    boolean isOn(WifiSettings wanted) throws Failure {
        String info = machine.run("iw dev " + name + " info");
        return info.contains("type " + iwWordFor(wanted.mode()))
                && info.contains("(" + wanted.megahertz() + " MHz)")
                && machine.read(name + "/carrier").equals("1");
    }

    long neighbours() throws Failure {
        return machine.run("iw dev " + name + " station dump")
                .lines()
                .filter(line -> line.startsWith("Station "))
                .count();
    }

    boolean savesPower() {
        return machine.ask("iw dev " + name + " get power_save").orElse("").contains(": on");
    }

    private List<String> switches(String kind) {
        return machine.list(name + "/phy80211").stream()
                .filter(file -> file.startsWith("rfkill"))
                .map(file -> name + "/phy80211/" + file + "/" + kind)
                .filter(file -> machine.read(file).equals("1"))
                .toList();
    }

    void unblock() throws Failure {
        for (String file : switches("soft")) machine.write(file, "0");
    }

    void requireUnblocked() throws Failure {
        if (!switches("hard").isEmpty())
            throw Failure.jobFailed(name + " is blocked by a switch (rfkill). Turn the machine's Wi-Fi switch on,"
                    + " or leave flight mode.");
        if (!switches("soft").isEmpty())
            throw Failure.jobFailed(name + " is blocked (rfkill), as Raspberry Pi OS leaves it until it knows the"
                    + " country. Set the country, or run: sudo rfkill unblock wifi");
    }

    void requireChannel(WifiSettings wanted) throws Failure {
        String rules = find("\\* " + wanted.megahertz() + "(?:\\.0)? MHz (.*)", abilities())
                .orElseThrow(() -> Failure.badInput(
                        name + " has no channel " + wanted.channel() + ". Give every radio a channel from 1 to 11."));
        if (rules.contains("disabled") || rules.contains("no IR"))
            throw Failure.badInput(name + " may not start a network on channel " + wanted.channel()
                    + " under the rules of country " + machine.country()
                    + ". Set the right country, or give every radio a channel from 1 to 11.");
    }
}
