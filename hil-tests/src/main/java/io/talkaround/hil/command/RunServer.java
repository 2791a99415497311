package io.talkaround.hil.command;

import io.talkaround.firmware.cli.Failure;
import io.talkaround.hil.ssserver.ScriptedServer;
import io.talkaround.hil.ssue.Agent;
import java.io.IOException;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletionException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code talkaround hil ss-server}. */
@Command(name = "ss-server", description = "Be the scripted server. 'hil run' starts this on the rig's second board.")
final class RunServer implements Callable<Integer> {
    @Option(names = "--address", paramLabel = "IP", required = true, description = "The own address.")
    private String address = "";

    @Override
    public Integer call() throws Failure, InterruptedException {
        Agent agent = new Agent();
        try (ScriptedServer server = new ScriptedServer(RunSimulator.parse(address), agent)) {
            agent.obey(server);
            return 0;
        } catch (IOException | IllegalArgumentException | CompletionException trouble) {
            throw Failure.jobFailed("The scripted server cannot work as " + address + ": " + trouble.getMessage()
                    + ". Check the rig file against that board.");
        }
    }
}
