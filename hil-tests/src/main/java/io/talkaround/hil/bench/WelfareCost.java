package io.talkaround.hil.bench;

import io.talkaround.audio.AudioException;
import io.talkaround.hil.motion.SimulatedAccelerometer;
import io.talkaround.hil.process.LoopbackNet;
import io.talkaround.hil.process.RadioProcess;
import io.talkaround.hil.virtual.Crowd;
import io.talkaround.protocol.common.Charge;
import io.talkaround.protocol.common.IpLiteral;
import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.common.MediaAddress;
import io.talkaround.protocol.common.Position;
import io.talkaround.protocol.config.Group;
import io.talkaround.protocol.config.Permission;
import io.talkaround.protocol.config.PresenceRules;
import io.talkaround.protocol.offnetwork.presence.Standing;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.NetworkInterface;
import java.net.StandardProtocolFamily;
import java.net.StandardSocketOptions;
import java.nio.channels.DatagramChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;

/**
 * What it costs to look after the user. Idle radios of a protected group run side by side: one plain, one with presence,
 * safety and a map, and one with prompts too. They hear a small team, and then one of 200, which is simulated.
 */
final class WelfareCost implements Measurement {
    private static final int SETTLING_SECONDS = 50, MEASURED_SECONDS = 60;

    @Override
    public List<Figure> take(Workbench bench) throws IOException, AudioException, InterruptedException {
        List<Figure> figures = new ArrayList<>(idle(bench.another(), 10));
        figures.addAll(idle(bench.another(), 200));
        for (Duration every : List.of(Duration.ofSeconds(30), Duration.ofMillis(100))) {
            Crowd crowd = crowd(bench, 200, every, bench.times(300));
            figures.add(new Figure(
                            "presence-of-200-every-" + every.toMillis() + "ms",
                            crowd.peakKilobitsPerSecond(Duration.ZERO, Duration.ofSeconds(10)),
                            "kbit/s")
                    .atMost(20));
        }
        return figures;
    }

    private static List<Figure> idle(Workbench bench, int team) throws IOException, InterruptedException {
        int settling = bench.times(SETTLING_SECONDS), measured = bench.times(MEASURED_SECONDS);
        Crowd crowd = crowd(bench, team - 2, PresenceRules.DEFAULTS.every(), settling + measured);
        try (SimulatedAccelerometer first = chest(bench, "bob");
                SimulatedAccelerometer second = chest(bench, "cat");
                DatagramChannel air = DatagramChannel.open(StandardProtocolFamily.INET)) {
            RadioProcess plain = bench.keyedRadio("ann", 1, "");
            RadioProcess quiet = watchful(bench, "bob", 2, first, false);
            RadioProcess all = watchful(bench, "cat", 3, second, true);
            air.bind(new InetSocketAddress(bench.net.host(250), 0))
                    .setOption(StandardSocketOptions.IP_MULTICAST_IF, NetworkInterface.getByName("lo"));
            long startNs = System.nanoTime();
            play(crowd, air, startNs, 0, settling);
            Usage before = Usage.of(List.of(all.process()));
            play(crowd, air, startNs, settling, settling + measured);
            Usage used = Usage.of(List.of(all.process())).since(before);
            double plainMib = Usage.residentMib(plain.process());
            String of = "-team-of-" + team;
            List<Figure> figures = List.of(
                    new Figure("welfare-idle-cpu" + of, used.cpuMsPerSecond() / 10, "%").atMost(0.3),
                    new Figure("welfare-wake-ups" + of, used.wakeUpsPerSecond(), "/s").atMost(10),
                    new Figure("welfare-memory" + of, Usage.residentMib(all.process()) - plainMib, "MiB").atMost(8),
                    new Figure(
                            "welfare-memory-without-prompts" + of,
                            Usage.residentMib(quiet.process()) - plainMib,
                            "MiB"),
                    new Figure(
                            "welfare-users-listed" + of,
                            all.status().members().get("in-range") instanceof List<?> users ? users.size() : 0,
                            ""));
            if (all.status().number("counters", "faults") > 0)
                throw new IOException("The radio has a fault. " + all.log());
            List.of(plain, quiet, all).forEach(RadioProcess::close);
            return figures;
        }
    }

    private static SimulatedAccelerometer chest(Workbench bench, String user) throws IOException, InterruptedException {
        SimulatedAccelerometer chest = new SimulatedAccelerometer(
                Files.createDirectory(bench.folder.resolve(user + "-chest")), SimulatedAccelerometer.Chip.LSM6DSL);
        chest.start();
        return chest;
    }

    private static RadioProcess watchful(
            Workbench bench, String user, int host, SimulatedAccelerometer chest, boolean prompts) throws IOException {
        Path board = Files.writeString(bench.folder.resolve(user + "-board.toml"), "format = 1\n" + chest.table());
        String tables =
                "[presence]\n[safety]\nlone-worker = '20min'\n[cot]\naddress = '" + bench.net.multicast() + "'\n";
        bench.userKeys = "prompts = " + prompts + "\n";
        return bench.keyedRadio(user, host, tables, "--board", board.toString());
    }

    /** Its clock is ahead, so that its reports are still fresh when they are played. */
    private static Crowd crowd(Workbench bench, int radios, Duration every, int seconds) {
        MediaAddress media = new MediaAddress(
                IpLiteral.parse(bench.net.multicast()).orElseThrow(), LoopbackNet.SPEECH_PORT, LoopbackNet.FLOOR_PORT);
        McpttId fire = McpttId.of(LoopbackNet.idOf("fire"));
        Group group = new Group("fire", fire, media, true, 8, true, List.of(), 0, Permission.ofGroups(), true);
        bench.domain().groupKey(fire);
        Crowd crowd = new Crowd(bench.domain().keys(), Instant.now().getEpochSecond() + 600);
        PresenceRules rules = new PresenceRules(every, true, PresenceRules.Sharing.PROTECTED);
        for (int i = 0; i < radios; i++) {
            crowd.add(LoopbackNet.idOf("r" + i), List.of(group), rules).standing =
                    new Standing(new Charge(Charge.Level.GOOD, 3900), new Position(47.5, i / 1000.0), 1, null);
        }
        crowd.run(Duration.ofSeconds(seconds));
        return crowd;
    }

    private static void play(Crowd crowd, DatagramChannel air, long startNs, int fromSeconds, int toSeconds)
            throws IOException, InterruptedException {
        for (Crowd.Sent each : crowd.sent) {
            long second = TimeUnit.NANOSECONDS.toSeconds(each.atNs());
            if (second < fromSeconds || second >= toSeconds) continue;
            TimeUnit.NANOSECONDS.sleep(startNs + each.atNs() - System.nanoTime());
            air.send(each.datagram().payload(), each.datagram().to());
        }
        TimeUnit.NANOSECONDS.sleep(startNs + TimeUnit.SECONDS.toNanos(toSeconds) - System.nanoTime());
    }
}
