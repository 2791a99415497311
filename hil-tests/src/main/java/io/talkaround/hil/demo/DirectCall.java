package io.talkaround.hil.demo;

import io.talkaround.firmware.cli.Failure;
import io.talkaround.hil.process.RadioProcess;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** Off-network: one radio calls and speaks, one queues and gets the floor, one pre-empts it with an emergency. */
record DirectCall(Crew crew, @Nullable Utterance given, Path heard, Path air) {
    private static final Duration BEFORE_QUEUEING = Duration.ofMillis(800);
    private static final Duration BEFORE_EMERGENCY = Duration.ofSeconds(2);

    void play() throws Failure, IOException, InterruptedException {
        Utterance report = crew.report(given);
        Utterance reply =
                crew.synthesise("en-us+f3", "Ladder copies. We are setting up on the north side of the building now.");
        Utterance mayday = crew.synthesise("en-gb", "Emergency. Everybody out.");

        System.out.println("Three radios, no server: engine, ladder and chief in group fire.\n");
        RadioProcess engine = crew.add("engine", report);
        RadioProcess ladder = crew.add("ladder", reply);
        RadioProcess chief = crew.add("chief", mayday, "--speaker", heard.toString(), "--pcap", air.toString());
        crew.awaitReady();

        crew.act(engine, "ptt down", "presses PTT");
        long speakingSinceNs = engine.await("floor-granted").receivedNs();
        ladder.await("floor-taken");
        Thread.sleep(BEFORE_QUEUEING.toMillis());
        crew.act(ladder, "ptt down", "presses PTT");
        ladder.await("floor-queued");
        crew.finish(engine, report, speakingSinceNs);

        ladder.await("floor-granted");
        Thread.sleep(BEFORE_EMERGENCY.toMillis());
        crew.act(chief, "upgrade emergency", "declares an emergency");
        speakingSinceNs = chief.await("floor-granted").receivedNs();
        ladder.await("floor-revoked");
        crew.act(ladder, "ptt up", "releases PTT");
        crew.finish(chief, mayday, speakingSinceNs);
        engine.await("floor-idle");
        crew.switchOff();
    }
}
