package io.talkaround.hil.bench;

import static java.util.Objects.requireNonNull;

import io.talkaround.audio.AudioException;
import io.talkaround.audio.Pcm;
import io.talkaround.audio.codec.AmrWb;
import io.talkaround.audio.codec.AmrWbDecoder;
import io.talkaround.audio.codec.AmrWbEncoder;
import io.talkaround.protocol.config.Speech;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;

/** What a second of speech costs its sender and a listener. The contenders take turns, so that all meet the same machine. */
final class CallCost implements Measurement {
    private static final int JITTER_BUFFER_MS = 20;
    private static final String[] THREADS_OF_SPEECH = {"core", "capture", "playout"};

    private final boolean inFull;

    /** @param inFull or else only against GStreamer, in less than half the time */
    CallCost(boolean inFull) {
        this.inFull = inFull;
    }

    @Override
    public List<Figure> take(Workbench bench) throws IOException, AudioException, InterruptedException {
        Map<String, Pair> pairs = new LinkedHashMap<>();
        pairs.put("unprocessed", bench.another().pair(false, Workbench.LONG_BURSTS + Workbench.UNPROCESSED));
        if (inFull) pairs.put("clear", bench.another().pair(false, Workbench.LONG_BURSTS));
        if (inFull) pairs.put("protected", bench.another().pair(true, Workbench.LONG_BURSTS));
        for (Pair pair : pairs.values()) pair.press();
        bench.waitSeconds(25);
        for (Pair pair : pairs.values()) pair.release();

        int seconds = bench.times(2);
        Map<String, List<Double>> cpu = new LinkedHashMap<>();
        BiConsumer<String, Double> note = (name, value) ->
                cpu.computeIfAbsent(name, any -> new ArrayList<>()).add(value);
        for (int round = bench.times(25); round > 0; round--) {
            for (Map.Entry<String, Pair> pair : pairs.entrySet()) {
                pair.getValue().press();
                Thread.sleep(700);
                note.accept(
                        pair.getKey(),
                        Usage.during(seconds, pair.getValue().processes()).cpuMsPerSecond());
                pair.getValue().release();
            }
            try (Gstreamer peer = new Gstreamer()) {
                List<Process> pipelines = List.of(
                        peer.receiver(bench.net, JITTER_BUFFER_MS, "fakesink"),
                        peer.sender(bench.microphone, bench.net));
                Thread.sleep(1000);
                note.accept("gstreamer", Usage.during(seconds, pipelines).cpuMsPerSecond());
            }
            if (inFull) note.accept("codec", bareCodec(bench.speech, seconds));
        }

        List<Figure> figures = new ArrayList<>();
        cpu.forEach((name, rounds) -> figures.add(new Figure("cpu-" + name, median(rounds), "ms/s")));
        figures.add(
                ratio("cpu-ratio-to-gstreamer", cpu, "unprocessed", "gstreamer").atMost(1));
        if (!inFull) return figures;
        figures.add(ratio("cpu-ratio-to-codec", cpu, "unprocessed", "codec"));
        figures.add(ratio("cpu-ratio-of-protection", cpu, "protected", "clear").atMost(1.05));
        for (String name : List.of("clear", "protected"))
            figures.addAll(footprint(name, requireNonNull(pairs.get(name)), bench));
        return figures;
    }

    /** Less than a byte is a stray object now and then, since the smallest has 16. */
    private static List<Figure> footprint(String name, Pair pair, Workbench bench)
            throws IOException, InterruptedException {
        pair.press();
        // The call's announcement, which may allocate, falls in one of these at most.
        List<Double> perFrame = new ArrayList<>();
        for (int i = 0; i < 3; i++) perFrame.add(bytesPerPacket(pair, () -> bench.waitSeconds(5)));
        pair.release();
        Activity presses = () -> {
            for (int i = bench.times(25); i > 0; i--) {
                pair.press();
                pair.release();
            }
        };
        presses.run();
        long before = pair.allocatedBytes("core");
        presses.run();
        // Three Floor Requests, a Floor Taken and a Floor Release.
        double perMessage = (pair.allocatedBytes("core") - before) / (5.0 * bench.times(25));
        return List.of(
                new Figure("allocation-speech-" + name, median(perFrame), "B/frame").atMost(1),
                new Figure("allocation-floor-" + name, perMessage, "B/msg").atMost(1),
                new Figure("resident-" + name, pair.residentMib(), "MiB").atMost(64));
    }

    private interface Activity {
        void run() throws IOException, InterruptedException;
    }

    private static double bytesPerPacket(Pair pair, Activity activity) throws IOException, InterruptedException {
        long packets = pair.packetsSent(), bytes = pair.allocatedBytes(THREADS_OF_SPEECH);
        activity.run();
        return (double) (pair.allocatedBytes(THREADS_OF_SPEECH) - bytes) / (pair.packetsSent() - packets);
    }

    /** Encoder and decoder in one thread that does nothing else, a frame every 20 ms. */
    private static double bareCodec(short[] speech, int seconds) throws AudioException {
        try (AmrWbEncoder encoder = new AmrWbEncoder();
                AmrWbDecoder decoder = new AmrWbDecoder()) {
            byte[] coded = new byte[AmrWb.MAX_FRAME_BYTES];
            long cpuNs = 0;
            for (int at = 0; at < seconds * Pcm.RATE; at += Pcm.FRAME_SAMPLES) {
                LockSupport.parkNanos(Pcm.FRAME_NS);
                short[] pcm = Sounds.frame(speech, Pcm.RATE + at);
                cpuNs -= ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
                decoder.decode(coded, encoder.encode(Speech.DEFAULTS.mode(), pcm, coded), pcm);
                cpuNs += ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
            }
            return cpuNs / 1e6 / seconds;
        }
    }

    private static Figure ratio(String name, Map<String, List<Double>> cpu, String one, String other) {
        List<Double> above = requireNonNull(cpu.get(one)), below = requireNonNull(cpu.get(other));
        return new Figure(
                name,
                median(IntStream.range(0, above.size())
                        .mapToObj(round -> above.get(round) / below.get(round))
                        .toList()),
                "x");
    }

    static double median(List<Double> values) {
        return values.stream().sorted().toList().get(values.size() / 2);
    }
}
