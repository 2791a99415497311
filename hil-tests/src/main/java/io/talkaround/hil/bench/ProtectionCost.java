package io.talkaround.hil.bench;

import io.talkaround.hil.process.RadioEvent;
import io.talkaround.hil.process.RadioProcess;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** A clear and a protected call at the same time, so that both meet the same machine. */
final class ProtectionCost implements Measurement {
    private static final String NO_ANNOUNCEMENTS = "[timers]\nT206 = '1h'\nTFG2 = '65s'\n";

    @Override
    public List<Figure> take(Workbench bench) throws IOException, InterruptedException {
        try (Workbench other = bench.another()) {
            List<RadioProcess> radios = List.of(
                    bench.radio("ann", 1, NO_ANNOUNCEMENTS),
                    bench.radio("bob", 2, NO_ANNOUNCEMENTS),
                    other.keyedRadio("ann", 1, NO_ANNOUNCEMENTS),
                    other.keyedRadio("bob", 2, NO_ANNOUNCEMENTS));
            for (int talker : List.of(0, 2)) {
                radios.get(talker).send("ptt down");
                radios.get(talker + 1).await("floor-taken");
            }
            for (RadioProcess radio : radios) radio.status();
            TimeUnit.SECONDS.sleep(bench.times(15));

            List<RadioEvent> statuses =
                    List.of(radios.get(2).status(), radios.get(3).status());
            List<Usage> before = new ArrayList<>();
            for (RadioProcess radio : radios) before.add(Usage.of(radio.process()));
            TimeUnit.SECONDS.sleep(bench.times(25));
            double[] cpu = new double[2];
            for (int i = 0; i < radios.size(); i++)
                cpu[i / 2] += Usage.of(radios.get(i).process()).cpuMsPerSecondSince(before.get(i));

            double bytes = 0, packets = 0;
            for (int i = 0; i < 2; i++) {
                RadioEvent after = radios.get(2 + i).status();
                bytes += after.growth(statuses.get(i), "allocated-bytes", "core");
                packets += after.growth(statuses.get(i), "counters", i == 0 ? "packets-sent" : "packets-received");
            }
            return List.of(
                    new Figure("call-cpu-clear", cpu[0], "ms/s"),
                    new Figure("call-cpu-protected", cpu[1], "ms/s"),
                    new Figure("protection-cpu-ratio", cpu[1] / cpu[0], "x").atMost(1.05),
                    // Less than one byte is a stray object now and then: the smallest has 16.
                    new Figure("protection-allocation", bytes / packets, "B/packet").atMost(1));
        }
    }
}
