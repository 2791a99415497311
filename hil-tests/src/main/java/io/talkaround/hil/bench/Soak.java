package io.talkaround.hil.bench;

import io.talkaround.hil.modem.ModemSimulator;
import io.talkaround.hil.process.Flasher;
import io.talkaround.hil.process.Launcher;
import io.talkaround.hil.process.LoopbackNet;
import io.talkaround.hil.process.RadioEvent;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;

/** Half an hour of protected calls, changes of mode and faults. Growth is from the end of its first third to its end. */
final class Soak implements Measurement {
    private record Holdings(double heapKib, double nativeMib, double codeMib, int threads, int descriptors) {}

    @Override
    public List<Figure> take(Workbench bench) throws IOException, InterruptedException {
        // No dead space then passes for live objects, and all of the heap's pages count from the start.
        bench.environment.put("_JAVA_OPTIONS", "-XX:MarkSweepDeadRatio=0 -XX:+AlwaysPreTouch");
        try (Servers servers = new Servers(bench);
                ModemSimulator modem = new ModemSimulator(bench.folder.resolve("modem"))) {
            Path board = Files.writeString(bench.folder.resolve("board.toml"), modem.boardFile(true));
            Pair pair = new Pair(servers.radio("ann", 1, "--board", board.toString()), servers.radio("bob", 2));
            int rounds = 0;
            List<Holdings> holdings = new ArrayList<>();
            for (int minutes : List.of(10, 20)) {
                long untilNs = System.nanoTime() + TimeUnit.SECONDS.toNanos(bench.times(60 * minutes));
                for (; System.nanoTime() - untilNs < 0; rounds++) round(pair, servers, modem);
                TimeUnit.SECONDS.sleep(bench.times(40)); // for calls and transactions to run out
                holdings.add(holdings(pair));
            }
            Holdings early = holdings.get(0), late = holdings.get(1);
            return List.of(
                    new Figure("soak-rounds", rounds, ""),
                    new Figure("soak-heap-growth", late.heapKib - early.heapKib, "KiB").atMost(128),
                    new Figure("soak-native-growth", late.nativeMib - early.nativeMib, "MiB").atMost(2),
                    new Figure("soak-compiled-code-growth", late.codeMib - early.codeMib, "MiB"),
                    new Figure("soak-thread-growth", late.threads - early.threads, "").atMost(0),
                    new Figure("soak-descriptor-growth", late.descriptors - early.descriptors, "").atMost(0));
        }
    }

    private static void round(Pair pair, Servers servers, ModemSimulator modem)
            throws IOException, InterruptedException {
        converse("network", pair);
        pair.talker().send("call private " + LoopbackNet.idOf("bob"));
        pair.listener().await("call-started", event -> event.text("kind").equals("private"));
        Thread.sleep(1000);
        pair.talker().send("ptt up");
        pair.talker().send("hangup");
        pair.listener().await("call-ended", event -> event.text("kind").equals("private"));
        modem.unplug();
        servers.stop();
        converse("direct", pair);
        modem.plugIn();
        servers.restart();
    }

    private static void converse(String mode, Pair pair) throws IOException, InterruptedException {
        Servers.awaitMode(mode, pair.talker());
        Servers.awaitMode(mode, pair.listener());
        for (Pair turn : List.of(pair, pair.swapped())) {
            RadioEvent before = turn.listener().status();
            turn.press();
            Thread.sleep(2000);
            turn.release();
            if (turn.listener().status().growth(before, "counters", "playout-played") == 0)
                throw new IOException("A burst in " + mode + " mode was not heard.");
        }
        pair.talker().send("alert on");
        pair.listener().await("alert");
        pair.talker().send("alert off");
        pair.listener().await("alert-cancelled");
    }

    /** Of both radios together. The histogram is of what a full collection leaves. */
    private static Holdings holdings(Pair pair) throws IOException {
        double heapKib = 0, nativeMib = 0, codeMib = 0;
        int threads = 0, descriptors = 0;
        for (Process radio : pair.processes()) {
            heapKib += sum(radio, "GC.class_histogram", "Total +\\d+ +(\\d+)") / 1024;
            double code = sum(radio, "Compiler.codecache", "max_used=(\\d+)Kb") / 1024;
            codeMib += code;
            nativeMib += Usage.mibOf(radio, "RssAnon:")
                    - code
                    - sum(radio, "GC.heap_info", "generation +total (\\d+)K") / 1024;
            threads += Usage.list(radio, "task").size();
            descriptors += Usage.list(radio, "fd").size();
        }
        return new Holdings(heapKib, nativeMib, codeMib, threads, descriptors);
    }

    private static double sum(Process radio, String command, String numbers) throws IOException {
        String report = Flasher.finish(new ProcessBuilder(Launcher.tool("jcmd"), "" + radio.pid(), command)
                .redirectErrorStream(true)
                .start());
        return Pattern.compile(numbers)
                .matcher(report)
                .results()
                .mapToDouble(found -> Double.parseDouble(found.group(1)))
                .reduce(Double::sum)
                .orElseThrow(() -> new IOException("jcmd says: " + report));
    }
}
