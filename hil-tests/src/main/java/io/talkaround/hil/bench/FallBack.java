package io.talkaround.hil.bench;

import io.talkaround.hil.modem.ModemSimulator;
import io.talkaround.hil.process.LoopbackNet;
import io.talkaround.hil.process.RadioProcess;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** From the modem's report that service is lost, during a talk burst, to the first speech sent directly. */
final class FallBack implements Measurement {
    @Override
    public List<Figure> take(Workbench bench) throws IOException, InterruptedException {
        Samples gap = new Samples();
        try (StopwatchServer server = new StopwatchServer(bench.net);
                ModemSimulator modem = new ModemSimulator(bench.folder.resolve("modem"));
                GroupEar group = new GroupEar(bench.net, LoopbackNet.SPEECH_PORT, "direct speech", packet -> true)) {
            Path board = Files.writeString(bench.folder.resolve("board.toml"), modem.boardFile(false));
            RadioProcess radio = bench.radio("ann", 1, server.networkTable(), "--board", board.toString());
            for (int i = bench.times(10); i > 0; i--) {
                radio.await("service", event -> event.text("mode").equals("network"));
                long pressNs = System.nanoTime();
                radio.send("ptt down");
                server.speech.nsAfter(pressNs);
                long lossNs = System.nanoTime();
                modem.loseCoverage();
                gap.add(group.arrivals.nsAfter(lossNs));
                radio.send("ptt up");
                modem.restoreCoverage();
            }
        }
        return List.of(
                gap.percentile("loss-to-direct-speech", 50),
                gap.percentile("loss-to-direct-speech", 100).atMost(1000));
    }
}
