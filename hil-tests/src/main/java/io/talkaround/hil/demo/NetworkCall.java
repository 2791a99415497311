package io.talkaround.hil.demo;

import io.talkaround.firmware.cli.Failure;
import io.talkaround.hil.labserver.LabServer;
import io.talkaround.hil.process.LoopbackNet;
import io.talkaround.hil.process.RadioProcess;
import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** On-network: one radio calls. Then the server stops, and the others reply without it. */
record NetworkCall(Crew crew, @Nullable Utterance given, Path heard, Path air) {
    void play() throws Failure, IOException, InterruptedException {
        Utterance report = crew.report(given);
        Utterance reply = crew.synthesise("en-us+f3", "Ladder copies. Do you read me?");
        Utterance order = crew.synthesise("en-gb", "Loud and clear. Stay on direct.");

        System.out.println("Three radios and a server: engine, ladder and chief in group fire.\n");
        LabServer server = crew.startServer(report);
        RadioProcess engine = crew.add("engine", report);
        RadioProcess ladder = crew.add("ladder", reply);
        RadioProcess chief = crew.add("chief", order, "--speaker", heard.toString(), "--pcap", air.toString());
        crew.awaitMode("network");

        crew.act(engine, "ptt down", "presses PTT");
        long speakingSinceNs = engine.await("floor-granted").receivedNs();
        ladder.await("floor-taken");
        crew.finish(engine, report, speakingSinceNs);
        ladder.await("floor-idle");

        crew.stop(server);
        crew.awaitMode("direct");
        say(ladder, reply, chief);
        say(chief, order, engine);
        crew.switchOff();
    }

    private void say(RadioProcess talker, Utterance words, RadioProcess listener)
            throws IOException, InterruptedException {
        crew.act(talker, "ptt down", "presses PTT");
        long sinceNs = talker.await("floor-granted").receivedNs();
        listener.await("floor-taken", taken -> taken.text("talker").equals(LoopbackNet.idOf(talker.name())));
        crew.finish(talker, words, sinceNs);
        listener.await("floor-idle");
    }
}
