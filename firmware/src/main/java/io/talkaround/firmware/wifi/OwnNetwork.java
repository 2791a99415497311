package io.talkaround.firmware.wifi;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.talkaround.firmware.board.WifiSettings;
import io.talkaround.firmware.board.WifiSettings.Mode;
import io.talkaround.firmware.cli.Failure;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.HexFormat;
import java.util.concurrent.locks.LockSupport;
import java.util.zip.CRC32;

/** Joins and leaves the radios' own network: IBSS or 802.11s for one hop, and batman-adv over it for the others. */
final class OwnNetwork {
    static final String INTERFACE = "bat0";

    /** batman-adv adds up to 32 octets, and the Raspberry Pi's chip takes no more than 1500. */
    private static final int MTU = 1468;

    /** Up to so many listeners each get an acknowledged copy, which takes far less air than flooding at 1 Mbit/s. */
    private static final int UNICAST_LISTENERS = 64;

    private static final Duration LOOK_EVERY = Duration.ofMillis(250);
    private static final HexFormat MAC = HexFormat.ofDelimiter(":");

    private interface Condition {
        boolean holds() throws Failure;
    }

    private final WifiSettings wanted;
    private final Machine machine;
    final Adapter adapter;

    OwnNetwork(WifiSettings wanted, Machine machine) throws Failure {
        this.wanted = wanted;
        this.machine = machine;
        adapter = Adapter.choose(wanted, machine);
    }

    /** It differs for any two adapters of one maker, so radios need not ask each other. No routed network uses 240/4. */
    static String addressOf(String mac) {
        ByteBuffer octets = ByteBuffer.wrap(MAC.parseHex(mac));
        int maker = octets.getInt(0) >>> 8, serial = octets.getInt(2);
        return (241 + maker % 14) + "." + (serial >> 16 & 255) + "." + (serial >> 8 & 255) + "." + (serial & 255);
    }

    /** Left to draw one each, radios that are switched on apart would form cells that are slow to merge. */
    private String cell() {
        CRC32 hash = new CRC32();
        hash.update(wanted.name().getBytes(US_ASCII));
        return "02:74:"
                + MAC.formatHex(
                        ByteBuffer.allocate(4).putInt((int) hash.getValue()).array());
    }

    boolean isJoined() throws Failure {
        return machine.read(INTERFACE + "/ifalias").equals(wanted.describe())
                && adapter.isRouted()
                && adapter.isOn(wanted)
                && machine.run("ip -4 -o address show up dev " + INTERFACE).contains(addressOf(adapter.mac()) + "/");
    }

    /** A network that is as it should be is left alone, since a call may be on. */
    void join() throws Failure {
        boolean joined = isJoined();
        if (!joined) takeFromNetworkManager();
        String country = wanted.country();
        if (country != null) {
            setCountry(country);
            adapter.unblock();
        }
        adapter.requireUnblocked();
        adapter.requireChannel(wanted);
        if (joined) return;
        removeInterface(machine);
        joinFirstHop();
        route();
        if (!within(Duration.ofSeconds(15), this::isJoined))
            throw Failure.jobFailed(adapter.name() + " has not joined " + wanted.describe()
                    + ". Stop any wpa_supplicant, iwd or hostapd that uses it, and try again.");
    }

    private void takeFromNetworkManager() throws Failure {
        String state = "nmcli -g GENERAL.STATE device show " + adapter.name();
        Condition free = () -> machine.ask(state).orElse("unmanaged").contains("unmanaged");
        if (free.holds()) return;
        machine.run("nmcli device set " + adapter.name() + " managed no");
        // wpa_supplicant lets go a moment later, and resets the adapter as it does.
        if (within(Duration.ofSeconds(5), free))
            LockSupport.parkNanos(Duration.ofSeconds(1).toNanos());
    }

    private void setCountry(String country) throws Failure {
        if (machine.country().equals(country)) return;
        machine.run("iw reg set " + country);
        if (!within(Duration.ofSeconds(5), () -> machine.country().equals(country)))
            throw Failure.jobFailed("The kernel has no Wi-Fi rules for the country " + country
                    + ". Install or update wireless-regdb and restart, or name a country with the same rules.");
    }

    private void joinFirstHop() throws Failure {
        String link = "ip link set dev " + adapter.name(), iw = "iw dev " + adapter.name();
        machine.run(link + " down");
        machine.run("ip address flush dev " + adapter.name());
        machine.run(iw + " set type " + (wanted.mode() == Mode.MESH ? "mp" : "ibss"));
        machine.run(link + " up");
        String network = " join " + wanted.name();
        machine.run(
                wanted.mode() == Mode.MESH
                        ? iw + " mesh" + network + " freq " + wanted.megahertz() + " mesh_fwding=0"
                        : iw + " ibss" + network + " " + wanted.megahertz() + " fixed-freq " + cell());
        if (adapter.savesPower()) machine.run(iw + " set power_save off");
    }

    private void route() throws Failure {
        // With the adapter's own MAC address, what the other radios remember of this one holds after its restart.
        if (machine.ask("ip link add name " + INTERFACE + " address " + adapter.mac() + " type batadv")
                .isEmpty())
            throw Failure.jobFailed("The kernel cannot make a batman-adv interface. If 'sudo modprobe batman-adv'"
                    + " fails, restart into a kernel that has that module.");
        machine.run("ip link set dev " + INTERFACE + " alias", wanted.describe());
        machine.run("ip link set dev " + adapter.name() + " master " + INTERFACE);
        machine.run("batctl meshif " + INTERFACE + " multicast_fanout " + UNICAST_LISTENERS);
        machine.run("ip link set dev " + INTERFACE + " mtu " + MTU + " up");
        machine.run("ip address add " + addressOf(adapter.mac()) + "/4 dev " + INTERFACE);
    }

    /** Gives the adapter back to the system. */
    static void leave(Machine machine) throws Failure {
        if (machine.read(INTERFACE + "/ifalias").isEmpty()) return;
        for (Adapter adapter : Adapter.all(machine)) {
            if (!adapter.isRouted()) continue;
            machine.run("ip link set dev " + adapter.name() + " down nomaster");
            machine.run("iw dev " + adapter.name() + " set type managed");
            machine.ask("nmcli device set " + adapter.name() + " managed yes");
        }
        removeInterface(machine);
    }

    private static void removeInterface(Machine machine) throws Failure {
        if (machine.list(INTERFACE).isEmpty()) return;
        if (machine.read(INTERFACE + "/ifalias").isEmpty()
                && machine.list(INTERFACE).stream().anyMatch(file -> file.startsWith("lower_")))
            throw Failure.jobFailed("Another program's network is on " + INTERFACE
                    + ". Take it down, or leave wifi out of the board file and name " + INTERFACE
                    + " in the codeplug.");
        machine.run("ip link delete dev " + INTERFACE);
    }

    private static boolean within(Duration patience, Condition condition) throws Failure {
        for (long looks = patience.dividedBy(LOOK_EVERY); !condition.holds(); looks--) {
            if (looks == 0) return false;
            LockSupport.parkNanos(LOOK_EVERY.toNanos());
        }
        return true;
    }
}
