package io.talkaround.hil.bench;

import io.talkaround.hil.sim.RekeyedTeam;
import java.util.ArrayList;
import java.util.List;

/** From a team bundle on one radio until all have revoked their old keys, at 20 % loss: the worst of many seeds. */
final class Rekey implements Measurement {
    private static final int OCTETS_PER_RADIO = 2048;

    @Override
    public List<Figure> take(Workbench bench) {
        List<Figure> figures = new ArrayList<>();
        for (int radios : List.of(20, 200)) {
            int seeds = bench.times(radios == 20 ? 100 : 10), splits = 0;
            double seconds = 0, kibibytes = 0;
            for (int seed = 1; seed <= seeds; seed++) {
                RekeyedTeam team = new RekeyedTeam(radios, 0.2, seed);
                seconds = Math.max(
                        seconds, (double) team.rekey(radios * OCTETS_PER_RADIO).toMillis() / 1000);
                kibibytes = Math.max(kibibytes, (double) team.octetsSent() / 1024);
                if (team.wasSplit()) splits++;
            }
            Figure time = new Figure("rekey-" + radios + "-radios", seconds, "s");
            figures.add(radios == 20 ? time.atMost(60) : time);
            figures.add(new Figure("rekey-" + radios + "-radios-sent", kibibytes, "KiB"));
            figures.add(new Figure("rekey-" + radios + "-radios-runs-with-a-split", splits, "runs"));
        }
        return figures;
    }
}
