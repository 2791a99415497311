package io.talkaround.hil.demo;

import io.talkaround.firmware.cli.Failure;
import io.talkaround.firmware.keys.ring.Entropy;
import io.talkaround.hil.demo.Crew.Reach;
import io.talkaround.hil.process.RadioProcess;
import io.talkaround.protocol.security.keys.Purpose;
import io.talkaround.protocol.security.keys.TrafficKey;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A radio with no coverage and one with no direct link talk through a gateway, and then through a second one. */
record GatewayCall(Crew crew, @Nullable Utterance given, Path heard, Path heardInside, Path air) {
    void play() throws Failure, IOException, InterruptedException {
        Utterance report = given != null ? given : crew.synthesise("en-us", "Heavy smoke on the second floor.");
        Utterance answer = crew.synthesise("en-gb", "Dispatch copies. Help is coming.");
        System.out.println("""
                Nozzle is inside, with no coverage. Dispatch is on the server, with no direct link.
                Engine and ladder are outside, and either can be the gateway. All speech is protected.
                """);

        crew.startServer(report);
        TrafficKey gmk = TrafficKey.create(Purpose.GMK, Entropy.SOURCE);
        RadioProcess engine = gateway("engine", answer, gmk), ladder = gateway("ladder", answer, gmk);
        RadioProcess nozzle = listener("nozzle", report, Reach.DIRECT_ONLY, gmk, heardInside);
        RadioProcess dispatch = listener("dispatch", answer, Reach.NETWORK_ONLY, gmk, heard);
        nozzle.await("ready");
        dispatch.await("service", event -> event.text("mode").equals("network"));
        activeOf(engine, ladder);

        crew.say(nozzle, report, dispatch, engine, ladder);
        crew.say(dispatch, answer, nozzle, engine, ladder);

        crew.act(nozzle, "alert on", "presses the emergency button");
        dispatch.await("alert");
        crew.act(nozzle, "upgrade emergency", "declares an emergency");
        dispatch.await("call-type", event -> event.text("type").equals("emergency"));
        crew.talkOn(nozzle, report, dispatch, engine, ladder);

        // A server that is slow to answer may have made them change places.
        RadioProcess first = activeOf(engine, ladder), second = first == engine ? ladder : engine;
        long cutNs = System.nanoTime();
        crew.cutPower(first);
        second.await(
                "gateway",
                event -> event.receivedNs() > cutNs && event.text("role").equals("active"));
        crew.say(dispatch, answer, nozzle, second);

        crew.tellWhatWasHeard(dispatch);
        crew.tellWhatWasHeard(nozzle);
        crew.switchOff();
        Files.write(air, Files.readAllBytes(captureOf(second.name())));
    }

    private RadioProcess gateway(String name, Utterance says, TrafficKey gmk) throws IOException, Failure {
        return crew.add(
                name,
                says,
                Reach.GATEWAY,
                "--state",
                crew.issue(name, gmk),
                "--pcap",
                captureOf(name).toString());
    }

    private Path captureOf(String name) {
        return crew.file(name + ".pcap");
    }

    private RadioProcess listener(String name, Utterance says, Reach reach, TrafficKey gmk, Path speaker)
            throws IOException, Failure {
        return crew.add(name, says, reach, "--state", crew.issue(name, gmk), "--speaker", speaker.toString());
    }

    /** Once the two have settled it. */
    private static RadioProcess activeOf(RadioProcess one, RadioProcess other)
            throws IOException, InterruptedException {

        for (long leftMs = RadioProcess.PATIENCE.toMillis(); leftMs > 0; leftMs -= 100) {
            List<String> roles = List.of(roleOf(one), roleOf(other));
            if (roles.contains("active") && roles.contains("standby"))
                return roles.get(0).equals("active") ? one : other;
            Thread.sleep(100);
        }
        throw new IOException("The gateways have not settled on one.");
    }

    private static String roleOf(RadioProcess gateway) {
        return gateway.events().stream()
                .filter(event -> event.name().equals("gateway"))
                .map(event -> event.text("role"))
                .reduce("", (earlier, later) -> later);
    }
}
