package io.talkaround.hil.bench;

import io.talkaround.hil.process.LoopbackNet;
import io.talkaround.hil.process.RadioEvent;
import io.talkaround.hil.process.RadioProcess;
import io.talkaround.hil.sim.Cost;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A listener with 160 groups against one with 16, and a simulation of 200 radios against one of 20. */
final class Scale implements Measurement {
    @Override
    public List<Figure> take(Workbench bench) throws IOException, InterruptedException {
        RadioProcess few = bench.radio("bob", 2, groups(bench.net, 16)),
                many = bench.radio("cat", 3, groups(bench.net, 160));
        Pair pair = new Pair(bench.radio("ann", 1, Workbench.LONG_BURSTS), few);
        pair.press();
        bench.waitSeconds(15);
        // One listens while the other has hung up, or the first to wake would warm the caches for the second.
        List<Double> ratios = new ArrayList<>();
        for (int round = bench.times(7); round > 0; round--)
            ratios.add(alone(many, few, bench) / alone(few, many, bench));
        List<Figure> figures = new ArrayList<>(List.of(
                new Figure("groups-160-cpu-ratio", CallCost.median(ratios), "x").atMost(1.5),
                new Figure(
                                "groups-160-memory-ratio",
                                Usage.residentMib(many.process()) / Usage.residentMib(few.process()),
                                "x")
                        .atMost(10)));
        pair.close();
        many.close();

        figures.addAll(simulation(bench.times(25)));
        return figures;
    }

    /** The compiler is at work for many rounds, and whichever size runs first pays for it. */
    static List<Figure> simulation(int rounds) {
        List<Double> cpu = new ArrayList<>(), memory = new ArrayList<>();
        for (int round = -(rounds / 3); round < rounds; round++) {
            Cost small = Cost.of(20, 10), large = Cost.of(200, 1);
            if (round < 0) continue;
            cpu.add(large.nsPerPacket() / small.nsPerPacket());
            memory.add(large.bytesAtStart() / small.bytesAtStart());
        }
        return List.of(
                new Figure("sim-200-cpu-ratio", CallCost.median(cpu), "x").atMost(1.5),
                new Figure("sim-200-memory-ratio", CallCost.median(memory), "x").atMost(10));
    }

    private static double alone(RadioProcess listener, RadioProcess other, Workbench bench)
            throws IOException, InterruptedException {
        other.send("hangup");
        listener.send("call group fire");
        Thread.sleep(1000);
        RadioEvent before = listener.status();
        double cpuNs = (double)
                Usage.during(bench.times(3), List.of(listener.process())).cpuNs();
        return cpuNs / listener.status().growth(before, "counters", "playout-played");
    }

    private static String groups(LoopbackNet net, int count) {
        return IntStream.range(1, count)
                .mapToObj(n ->
                        "[[group]]\nname = 'g%d'\nid = 'sip:g%d@example.org'\nmulticast = '239.254.%d.%d'\nspeech-port = 20000\nfloor-port = 20002\n"
                                .formatted(n, n, net.a(), n))
                .collect(Collectors.joining());
    }
}
