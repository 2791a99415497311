package io.talkaround.hil.bench;

import io.talkaround.audio.AudioException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** A radio that has been in a call and now only listens: off-network, and on-network with every protection. */
final class Idle implements Measurement {
    @Override
    public List<Figure> take(Workbench bench) throws IOException, AudioException, InterruptedException {
        List<Figure> figures =
                new ArrayList<>(afterACall("direct", bench.another().pair(false, ""), 64, bench));
        try (Servers servers = new Servers(bench)) {
            figures.addAll(
                    afterACall("network", new Pair(servers.radio("ann", 1), servers.radio("bob", 2)), 96, bench));
        }
        return figures;
    }

    private static List<Figure> afterACall(String mode, Pair pair, int mostMib, Workbench bench)
            throws IOException, InterruptedException {
        pair.press();
        bench.waitSeconds(10);
        double resident = pair.residentMib();
        pair.release();
        bench.waitSeconds(10);
        Usage idle = Usage.during(bench.times(30), List.of(pair.listener().process()));
        pair.close();
        return List.of(
                new Figure("resident-" + mode, resident, "MiB").atMost(mostMib),
                new Figure("idle-cpu-" + mode, idle.cpuMsPerSecond() / 10, "%").atMost(0.2),
                new Figure("idle-wake-ups-" + mode, idle.wakeUpsPerSecond(), "/s").atMost(10));
    }
}
