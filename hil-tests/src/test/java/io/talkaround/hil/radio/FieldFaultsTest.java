package io.talkaround.hil.radio;

import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.hil.Desk;
import io.talkaround.hil.DeskTest;
import io.talkaround.hil.process.RadioEvent;
import io.talkaround.hil.process.RadioProcess;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Faults of the link, the storage and the radio's own threads. */
class FieldFaultsTest extends DeskTest {
    private static final String CABLE = "ip link add va up type veth peer name vb; ip link set vb up;"
            + " ip addr add 192.0.2.1/24 dev va; ip addr add 192.0.2.2/24 dev vb;"
            + " sysctl -qw net.ipv4.conf.all.accept_local=1 net.ipv4.conf.{all,va,vb}.rp_filter=0";

    @Test
    void anInterfaceThatComesLateFlapsAndIsMadeAnewIsJoinedEachTime() throws Exception {
        desk.file("board.toml", "format = 1\n[link]\ncomes-late = true\n");
        String plan = desk.net.codeplug("USER", 1).replaceFirst("address = .*", "");
        desk.file("ann.toml", plan.replace("USER", "ann").replace("\"lo\"", "'va'"));
        desk.file("bob.toml", plan.replace("USER", "bob").replace("\"lo\"", "'vb'"));
        RadioProcess ann = desk.start(List.of("unshare", "-rn"), "ann", "--board", "board.toml");
        assertThat(ann.await("service").text("mode")).isEqualTo("none");
        assertThat(ann.await("fault").text("message")).contains("no network interface 'va'");
        ann.send("ptt down");
        assertThat(ann.await("error").text("message")).contains("no service");
        String inside =
                "nsenter -U -n --preserve-credentials -t " + ann.process().pid();
        RadioProcess bob = desk.start(List.of(inside.split(" ", -1)), "bob", "--board", "board.toml");
        bob.await("fault");

        for (List<String> flap : List.of(
                List.of(CABLE, "ip link set va down"),
                List.of("ip link set va up", "ip link del va"),
                List.of(CABLE, "ip link del va"))) {
            desk.shell(inside + " bash -ec 'PATH=$PATH:/usr/sbin; " + flap.get(0) + "'");
            for (RadioProcess radio : List.of(ann, bob)) radio.await("service", mode("direct"));
            long heard = bob.status().number("counters", "playout-played");
            ann.send("ptt down");
            Desk.until("bob hears ann", () -> bob.status().number("counters", "playout-played") > heard + 20);

            desk.shell(inside + " " + flap.get(1));
            for (RadioProcess radio : List.of(ann, bob)) radio.await("service", mode("none"));
            Desk.until(
                    "ann has given up the floor",
                    () -> ann.status().text("transmitting").equals("false"));
            ann.send("ptt up");
        }
    }

    /** There is no default route, as on an ad-hoc network. The added address is the one that would be chosen afresh. */
    @ParameterizedTest
    @CsvSource({
        "239.255.7.1, 169.254.7.3, 169.254.7.2, 10.1.0.3,  169.254.7.9, 16",
        "ff02::7a1,   fe80::3,     fe80::2,     fd00::3,   fe80::9,     64"
    })
    void anAddressIsKeptWhileItIsValidAndPrivateCallsOutliveIt(
            String group, String annAt, String bobAt, String added, String next, int prefix) throws Exception {
        desk.file("board.toml", "format = 1\n[link]\ncomes-late = true\n");
        String plan =
                desk.net.codeplug("USER", 1).replaceFirst("address = .*", "").replace(desk.net.multicast(), group)
                        + "members = [{ id = 'sip:bob@example.org', address = '" + bobAt + "' }]";
        desk.file("ann.toml", plan.replace("USER", "ann").replace("\"lo\"", "'va'"));
        desk.file("bob.toml", plan.replace("USER", "bob").replace("\"lo\"", "'vb'"));
        String cable = "PATH=$PATH:/usr/sbin; ip link set lo up; ip link add va type veth peer name vb;"
                + " for end in va vb; do ip link set $end addrgenmode none; ip link set $end up; done;"
                + " sysctl -qw net.ipv4.conf.va.promote_secondaries=1; exec \"$@\"";
        RadioProcess ann =
                desk.start(List.of("unshare", "-rn", "bash", "-ec", cable, "-"), "ann", "--board", "board.toml");
        ann.await("fault");
        // Bob has a namespace of his own: between two local addresses a packet would never cross the cable.
        String atAnn =
                "nsenter -U -n --preserve-credentials -t " + ann.process().pid();
        RadioProcess bob = desk.start(
                List.of(
                        "sh",
                        "-c",
                        "exec " + atAnn + " unshare -n sh -ec 'ip link set lo up; exec \"$@\"' - \"$@\"",
                        "-"),
                "bob",
                "--board",
                "board.toml");
        bob.await("fault");
        String atBob =
                "nsenter -U -n --preserve-credentials -t " + bob.process().pid();
        String onVa = "/" + prefix + " dev va";
        desk.shell(atAnn + " ip link set vb netns " + bob.process().pid());
        desk.shell(atBob + " sh -ec 'ip link set vb addrgenmode none; ip link set vb up; ip addr add " + bobAt + "/"
                + prefix + " dev vb'");
        desk.shell(atAnn + " ip addr add " + annAt + onVa);
        for (RadioProcess radio : List.of(ann, bob)) radio.await("service", mode("direct"));
        assertHeard(ann, "ptt down", bob);
        callAndAnswer(ann, bob);

        desk.shell(atAnn + " ip addr add " + added + onVa);
        if (group.contains(":")) desk.shell(atAnn + " ip addr change " + annAt + onVa + " preferred_lft 0");
        assertHeard(bob, "ptt down", ann);
        Desk.until(
                "no address is tentative",
                () -> desk.shell(atAnn + " ip -6 addr show tentative").isEmpty());
        assertHeard(ann, "ptt down", bob);
        assertThat(ann.events()).noneMatch(event -> event.toString().contains(added));

        // The address goes in mid-call, and later comes back while no call can be released.
        desk.shell(atAnn + " sh -ec 'ip addr del " + added + onVa + "; ip addr add " + next + onVa + "; ip addr del "
                + annAt + onVa + "'");
        for (RadioProcess radio : List.of(ann, bob)) radio.await("call-ended");
        callAndAnswer(ann, bob);
        desk.shell(atAnn + " ip addr del " + next + onVa);
        ann.await("service", mode("none"));
        ann.send("hangup");
        Thread.sleep(1000);
        desk.shell(atAnn + " ip addr add " + annAt + onVa);
        bob.await("call-ended");
        callAndAnswer(ann, bob);
    }

    private static void callAndAnswer(RadioProcess ann, RadioProcess bob) throws Exception {
        assertHeard(ann, "call private sip:bob@example.org", bob);
        assertHeard(bob, "ptt down", ann);
    }

    private static void assertHeard(RadioProcess talker, String command, RadioProcess listener) throws Exception {
        long heard = listener.status().number("counters", "playout-played");
        talker.send(command);
        Desk.until(
                listener.name() + " hears " + talker.name(),
                () -> listener.status().number("counters", "playout-played") > heard + 10);
        talker.send("ptt up");
        listener.await("talker-released");
    }

    private static Predicate<RadioEvent> mode(String wanted) {
        return event -> event.text("mode").equals(wanted);
    }

    @Test
    void packetsCarryTheTrafficClassOfTheirCallTypeAndTheStandardsTimeToLive() throws Exception {
        desk.file("board.toml", "format = 1\n[link]\ntraffic-classes = [224, 192, 160, 128, 96, 64, 32, 0]\n");
        RadioProcess ann = desk.radio(
                "ann",
                1,
                "members = [{ id = 'sip:bob@x.org', address = '" + desk.net.host(2) + "' }]",
                "--board",
                "board.toml");
        // The shell stays to take the datagram, or socat may find its pipe broken.
        String show =
                ",ip-recvtos,ip-recvttl,reuseaddr SYSTEM:'echo $SOCAT_IP_TOS $SOCAT_IP_TTL >&2; cat >/dev/null' 2>&1";
        String group = "socat -u UDP4-RECVFROM:20000,bind=" + desk.net.multicast() + ",ip-add-membership="
                + desk.net.multicast() + ":127.0.0.1" + show;

        ann.send("ptt down");
        assertThat(desk.shell(group)).isEqualTo("160 255\n");
        ann.send("upgrade emergency");
        ann.await("call-type");
        assertThat(desk.shell(group)).isEqualTo("224 255\n");
        CompletableFuture<String> unicast = CompletableFuture.supplyAsync(() -> {
            try {
                return desk.shell("socat -u UDP4-RECVFROM:8809,bind=" + desk.net.host(2) + show);
            } catch (IOException | InterruptedException trouble) {
                throw new AssertionError(trouble);
            }
        });
        Desk.until("socat has heard a private call", () -> {
            ann.send("call private sip:bob@x.org");
            return unicast.isDone();
        });
        assertThat(unicast.get()).endsWith(" 255\n");
    }

    @Test
    void theWatchdogIsFedUntilAThreadHangs() throws Exception {
        Path told = desk.folder.resolve("told");
        Path socket = desk.folder.resolve("notify");
        Process manager = new ProcessBuilder("socat", "-u", "UNIX-RECV:" + socket, "-")
                .redirectOutput(told.toFile())
                .start();
        desk.shell("mkfifo stuck");
        try (RandomAccessFile unread =
                new RandomAccessFile(desk.folder.resolve("stuck").toFile(), "rw")) {
            Desk.until("socat listens", () -> Files.exists(socket));
            desk.file("ann.toml", desk.net.codeplug("ann", 1));
            RadioProcess ann = desk.start(
                    List.of("env", "NOTIFY_SOCKET=" + socket, "WATCHDOG_USEC=1200000"), "ann", "--pcap", "stuck");
            Desk.until("it has been fed", () -> Files.readString(told).matches("(?s).*READY=1.*(WATCHDOG=1){3}"));

            for (int i = 0; i < 3; i++) desk.sendToGroup(8809, new byte[60_000]);
            ann.await("fault", fault -> fault.text("message").contains("worker thread hangs"));
            Desk.until("the manager knows", () -> Files.readString(told).endsWith("restart the radio."));
            Thread.sleep(1000);
            assertThat(Files.readString(told)).endsWith("restart the radio.");

            unread.readFully(new byte[100_000]);
            unread.readFully(new byte[60_000]);
            Desk.until("it is fed again", () -> Files.readString(told).endsWith("WATCHDOG=1"));
        } finally {
            manager.destroy();
        }
    }

    @Test
    void withFailingStorageTheRadioTalksOnAndLogsTheFaultOnce() throws Exception {
        RadioProcess ann = desk.radio("ann", 1, "", "--state", "state");
        RadioProcess bob = desk.radio("bob", 2, "");
        Files.createDirectory(desk.folder.resolve("state/alerts.new"));

        for (int i = 0; i < 6; i++) {
            ann.send("alert on\nalert off");
            bob.await("alert-cancelled");
        }

        Desk.until("all are reported", () -> ann.status().number("counters", "faults") == 12);
        assertThat(ann.status().text("lamps")).contains("fault");
        ann.stop();
        assertThat(ann.log().lines().filter(line -> line.contains("cannot be stored")))
                .hasSize(2)
                .last()
                .asString()
                .endsWith("(10 times)");
    }

    @Test
    void aReadOnlyStateDirectoryStillGivesItsAlert() throws Exception {
        RadioProcess ann = desk.radio("ann", 1, "", "--state", "state");
        ann.send("alert on");
        ann.stop();

        ann = desk.start(
                List.of("unshare", "-rm", "sh", "-ec", "mount --bind -o ro state state; exec \"$@\"", "-"),
                "ann",
                "--state",
                "state");

        ann.await("alert");
        ann.send("alert off");
        assertThat(ann.await("fault").text("message")).contains("Read-only");
    }

    @Test
    void aStepOfTheSystemClockMovesNoTimer() throws Exception {
        Path offset = desk.file("offset", "+0");
        desk.file("ann.toml", desk.net.codeplug("ann", 1) + "[timers]\nT206 = '1h'");
        String preload = desk.shell("ls /usr/lib/*/faketime/libfaketimeMT.so.1").strip();
        RadioProcess ann = desk.start(
                List.of(
                        "env",
                        "LD_PRELOAD=" + preload,
                        "FAKETIME_TIMESTAMP_FILE=" + offset,
                        "FAKETIME_NO_CACHE=1",
                        "FAKETIME_DONT_FAKE_MONOTONIC=1",
                        "FAKETIME_FORCE_MONOTONIC_FIX=0"),
                "ann");
        ann.send("ptt down");
        ann.await("floor-granted");
        String before = ann.status().text("clock");

        Files.move(desk.file("later", "+10y"), offset, StandardCopyOption.ATOMIC_MOVE);
        Thread.sleep(500);

        RadioEvent status = ann.status();
        assertThat(yearIn(status.text("clock"))).isGreaterThan(yearIn(before) + 8);
        assertThat(status.text("transmitting")).isEqualTo("true");
        assertThat(ann.events()).extracting(RadioEvent::name).doesNotContain("talk-limit-warning", "call-ended");
    }

    private static int yearIn(String clock) {
        return Integer.parseInt(clock.replaceAll(".*utc=([0-9]+).*", "$1"));
    }
}
