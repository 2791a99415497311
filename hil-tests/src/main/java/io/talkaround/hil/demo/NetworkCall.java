package io.talkaround.hil.demo;

import io.talkaround.firmware.cli.Failure;
import io.talkaround.firmware.keys.ring.Entropy;
import io.talkaround.hil.labserver.LabServer;
import io.talkaround.hil.process.RadioProcess;
import io.talkaround.protocol.security.keys.Purpose;
import io.talkaround.protocol.security.keys.TrafficKey;
import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** On-network: one radio calls. Then the server stops, and the others reply without it. A fourth lacks the key. */
record NetworkCall(Crew crew, @Nullable Utterance given, Path heard, Path air, Path overheard) {
    void play() throws Failure, IOException, InterruptedException {
        Utterance report = crew.report(given);
        Utterance reply = crew.synthesise("en-us+f3", "Ladder copies. Do you read me?");
        Utterance order = crew.synthesise("en-gb", "Loud and clear. Stay on direct.");

        System.out.println("""
                Engine, ladder and chief in group fire, with a server and with protection.
                A stranger has joined the group too, but its key is not the group's.
                """);
        LabServer server = crew.startServer(report);
        TrafficKey gmk = TrafficKey.create(Purpose.GMK, Entropy.SOURCE);
        RadioProcess engine = crew.add("engine", report, "--state", crew.issue("engine", gmk));
        RadioProcess ladder = crew.add("ladder", reply, "--state", crew.issue("ladder", gmk));
        RadioProcess chief = crew.add(
                "chief",
                order,
                "--state",
                crew.issue("chief", gmk),
                "--speaker",
                heard.toString(),
                "--pcap",
                air.toString());
        RadioProcess stranger = crew.add(
                "stranger",
                reply,
                "--state",
                crew.issue("stranger", TrafficKey.create(Purpose.GMK, Entropy.SOURCE)),
                "--speaker",
                overheard.toString());
        crew.awaitMode("network");

        crew.act(engine, "ptt down", "presses PTT");
        long speakingSinceNs = engine.await("floor-granted").receivedNs();
        ladder.await("floor-taken");
        crew.finish(engine, report, speakingSinceNs);
        ladder.await("floor-idle");

        crew.stop(server);
        crew.awaitMode("direct");
        crew.say(ladder, reply, chief, ladder);
        crew.say(chief, order, engine, chief);
        crew.tellWhatWasHeard(chief);
        crew.tellWhatWasHeard(stranger);
        crew.switchOff();
    }
}
