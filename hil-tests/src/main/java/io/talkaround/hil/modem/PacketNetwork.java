package io.talkaround.hil.modem;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.jna.Library;
import com.sun.jna.Native;
import com.sun.jna.NativeLong;
import com.sun.jna.Platform;
import java.io.IOException;
import java.net.InetAddress;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The simulator's data path. This process has a network namespace of its own, which is the operator's. A second one is the
 * board, with a tun device for wwan0 and files of its own for /sys/class/net, /run and resolv.conf.
 */
final class PacketNetwork {
    private static final Libc C = Native.load(Platform.C_LIBRARY_NAME, Libc.class);
    private static final int O_RDWR_CLOEXEC = 0x2 | 0x80000;
    private static final long TUNSETIFF = 0x400454CA;
    private static final short TUN_WITHOUT_HEADER = 0x1001;

    /** The kernel removes a route when its interface goes down, so this one tells whether wwan0 has been. */
    private static final String WITNESS = "ip route replace 203.0.113.0/24 dev wwan0 table 99";

    private static final String BOARD = """
            mkdir -p sys/wwan0/qmi
            echo DEVTYPE=wwan >sys/wwan0/uevent
            echo N >sys/wwan0/qmi/raw_ip
            echo '# No link has a name server yet.' >resolv.conf
            mount --bind sys /sys/class/net
            resolver=$(readlink -m /etc/resolv.conf)
            mount -t tmpfs run /run
            case $resolver in /run/*) mkdir -p "${resolver%/*}" && touch "$resolver" ;; esac
            mount --bind resolv.conf "$resolver"
            ip link set lo up
            echo held
            exec cat
            """;

    interface Libc extends Library {
        int open(String path, int flags);

        int ioctl(int descriptor, NativeLong request, byte[] argument);

        int read(int descriptor, byte[] into, int length);

        int write(int descriptor, byte[] octets, int length);
    }

    private final ModemSimulator modem;
    private final Path rawIp;

    /** It ends with its input, and so with this process. */
    private final Process board;

    private @Nullable Lease passed;
    private boolean kernelIsRaw;

    PacketNetwork(ModemSimulator modem) throws IOException {
        this.modem = modem;
        rawIp = modem.port("sys/wwan0/qmi/raw_ip");
        board = shell("exec unshare -nm sh -ec \"$0\"", BOARD);
        String said = board.inputReader(UTF_8).readLine();
        if (!"held".equals(said)) throw new IOException("the board's namespace cannot be made (" + said + ")");
        writeEntrance("on-board", board.pid());
        writeEntrance("in-network", ProcessHandle.current().pid());
        int wwan = openTun("wwan0");
        int gateway = openTun("gateway");
        run("ip link set wwan0 netns " + board.pid() + "; ip link set gateway mtu " + Lease.MTU
                + " up; ip route add 10.64.0.0/24 dev gateway; ip route add 2001:db8:64::/64 dev gateway");
        onBoard("ip link set wwan0 up; " + WITNESS); // as a DHCP client would leave it
        for (boolean ipv6 : List.of(false, true)) {
            addAddress(new Lease(0, ipv6).server());
            for (Lease lease : List.of(new Lease(0, ipv6), new Lease(1, ipv6))) {
                addAddress(lease.nameServer());
                start("name server", new NameServer(lease));
            }
        }
        start("uplink", () -> carry(wwan, gateway, true));
        start("downlink", () -> carry(gateway, wwan, false));
    }

    private void carry(int from, int to, boolean uplink) {
        byte[] packet = new byte[65_536];
        for (int length = C.read(from, packet, packet.length);
                length > 0;
                length = C.read(from, packet, packet.length)) {
            Lease lease = modem.leaseInUse();
            if (lease == null || length > Lease.MTU || packet[0] >> 4 != (lease.ipv6() ? 6 : 4)) continue;
            int size = lease.ipv6() ? 16 : 4;
            int source = lease.ipv6() ? 8 : 12;
            boolean isOwn = holds(packet, uplink ? source : source + size, lease.address());
            boolean isStale = holds(packet, source + size, new Lease(lease.number() + 1, lease.ipv6()).nameServer());
            if (isOwn && !isStale && isSetUpFor(lease)) C.write(to, packet, length);
        }
    }

    /** Too large an MTU stops every packet here, so that a test need not send a large one to find it. */
    private synchronized boolean isSetUpFor(Lease lease) {
        if (lease.equals(passed)) return true;
        try {
            // qmi_wwan takes a new format only while the interface is down.
            if (onBoard("ip route show table all").contains("table 99"))
                Files.writeString(rawIp, kernelIsRaw ? "Y\n" : "N\n");
            else kernelIsRaw = Files.readString(rawIp).startsWith("Y");
            boolean fits = onBoard(WITNESS + "; ip link show wwan0").contains(" mtu " + Lease.MTU + " ");
            if (fits && kernelIsRaw && modem.sendsRawIp()) passed = lease;
        } catch (IOException down) {
            return false;
        }
        return lease.equals(passed);
    }

    private static boolean holds(byte[] packet, int at, InetAddress address) {
        byte[] octets = address.getAddress();
        return Arrays.equals(packet, at, at + octets.length, octets, 0, octets.length);
    }

    private static int openTun(String name) throws IOException {
        byte[] request = new byte[40];
        ByteBuffer.wrap(request)
                .order(ByteOrder.nativeOrder())
                .put(name.getBytes(US_ASCII))
                .putShort(16, TUN_WITHOUT_HEADER);
        int tun = C.open("/dev/net/tun", O_RDWR_CLOEXEC);
        if (tun < 0 || C.ioctl(tun, new NativeLong(TUNSETIFF), request) < 0)
            throw new IOException("/dev/net/tun does not open for this user");
        return tun;
    }

    private void addAddress(InetAddress address) throws IOException {
        run("ip address add " + address.getHostAddress() + " dev lo"
                + (address.getAddress().length == 4 ? "" : " nodad"));
    }

    private void writeEntrance(String name, long pid) throws IOException {
        Files.writeString(
                modem.port(name),
                "#!/bin/sh\nexec nsenter -t " + pid + " -U -n -m --preserve-credentials --wd=\"$PWD\" \"$@\"\n");
        Files.setPosixFilePermissions(modem.port(name), PosixFilePermissions.fromString("rwxr-xr-x"));
    }

    private String onBoard(String commands) throws IOException {
        return run("nsenter -t " + board.pid() + " -n sh -ec '" + commands + "'");
    }

    private String run(String commands) throws IOException {
        Process process = shell(commands, "sh");
        String said = new String(process.getInputStream().readAllBytes(), UTF_8);
        if (process.onExit().join().exitValue() != 0) throw new IOException(said.strip());
        return said;
    }

    private Process shell(String commands, String argument) throws IOException {
        return new ProcessBuilder("sh", "-ec", "PATH=$PATH:/usr/sbin; " + commands, argument)
                .directory(modem.port("").toFile())
                .redirectErrorStream(true)
                .start();
    }

    private static void start(String name, Runnable body) {
        Thread thread = new Thread(body, name);
        thread.setDaemon(true);
        thread.start();
    }
}
