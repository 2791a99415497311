package io.talkaround.hil.bench;

import io.talkaround.hil.process.LoopbackNet;
import io.talkaround.protocol.config.CounterName;
import io.talkaround.protocol.config.TimerName;
import io.talkaround.protocol.config.Timing;
import java.io.IOException;
import java.util.List;

/** From the press to the Floor Request, and to the floor, in a call off-network. */
final class DirectFloor implements Measurement {
    private static final int REQUEST = 0x80;

    @Override
    public List<Figure> take(Workbench bench) throws IOException, InterruptedException {
        Samples first = new Samples(), request = new Samples(), access = new Samples();
        try (GroupEar ear = new GroupEar(
                bench.net, LoopbackNet.FLOOR_PORT, "Floor Request", packet -> (packet.get(0) & 0xFF) == REQUEST)) {
            for (int boot = bench.times(20); boot > 0; boot--) {
                Pair pair = bench.pair(false, "");
                pair.swapped().press();
                pair.swapped().release();
                for (int press = 0; press <= bench.times(10); press++) {
                    Thread.sleep(200);
                    long pressNs = System.nanoTime();
                    pair.talker().send("ptt down");
                    (press == 0 ? first : request).add(ear.arrivals.nsAfter(pressNs));
                    access.add(pair.talker().await("floor-granted").receivedNs() - pressNs);
                    pair.release();
                }
                pair.close();
            }
        }
        double imposedMs = Timing.DEFAULTS.limit(CounterName.C201)
                * (double) Timing.DEFAULTS.of(TimerName.T201).toMillis();
        return List.of(
                request.percentile("press-to-request", 50).atMost(2),
                request.percentile("press-to-request", 99).atMost(5),
                first.percentile("first-press-to-request", 50).atMost(2),
                first.percentile("first-press-to-request", 100).atMost(5),
                access.percentile("access", 50),
                new Figure("access-ratio-p95", access.percentileMs(95) / imposedMs, "x").atMost(1.05));
    }
}
