package io.talkaround.hil.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.util.List;

/** Ten minutes of protected talk in bursts of 30 s, by the JVMs' own logs of their collections. */
final class LongTalk implements Measurement {
    @Override
    public List<Figure> take(Workbench bench) throws IOException, InterruptedException {
        // These come after the radio's own options, which switch the log off.
        bench.environment.put("_JAVA_OPTIONS", "-Xlog:gc:file=" + bench.folder.resolve("gc-%p.log"));
        Pair pair = bench.pair(true, "[timers]\nT206 = '1h'\n");
        pair.press();
        pair.release();
        long before = collections(pair, bench);
        for (int i = bench.times(20); i > 0; i--) {
            pair.press();
            bench.waitSeconds(30);
            pair.release();
        }
        return List.of(
                new Figure("collections-in-long-talk", (double) (collections(pair, bench) - before), "").atMost(0));
    }

    private static long collections(Pair pair, Workbench bench) throws IOException {
        long count = 0;
        for (Process radio : pair.processes())
            count += Files.readAllLines(bench.folder.resolve("gc-" + radio.pid() + ".log")).stream()
                    .filter(line -> line.contains("Pause"))
                    .count();
        return count;
    }
}
