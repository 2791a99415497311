package io.talkaround.hil.demo;

import io.talkaround.firmware.cli.Failure;
import io.talkaround.firmware.cli.FileTrouble;
import io.talkaround.firmware.cli.Printable;
import io.talkaround.firmware.cli.Subcommand;
import io.talkaround.hil.process.Scratch;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code talkaround demo}. */
@Command(name = "demo", description = "Hold a call between radios on this machine.")
public final class DemoCommand implements Subcommand, Callable<Integer> {
    @Option(
            names = "--speech",
            paramLabel = "WAV",
            description = "What the first talker says. Default: synthesised speech.")
    private @Nullable Path speech;

    @Option(
            names = "--out",
            paramLabel = "DIR",
            description = "Where to leave heard.wav and air.pcap. Default: demo-out.")
    private Path out = Path.of("demo-out");

    @Option(
            names = "--network",
            description = "Make a protected call through a server, then stop it and go on directly.")
    private boolean network;

    @Option(
            names = "--gateway",
            description =
                    "Join a radio with no coverage to one with no direct link, through one gateway and then another.")
    private boolean gateway;

    @Override
    public Integer call() throws Failure, InterruptedException {
        Path heard = out.resolve("heard.wav");
        Path air = out.resolve("air.pcap");
        Path overheard = out.resolve(gateway ? "inside.wav" : "stranger.wav");
        if (network && gateway) throw Failure.badInput("--network and --gateway are two demos. Choose one.");
        Utterance given = speech == null ? null : Utterance.of(speech);
        try {
            Files.createDirectories(out);
            if (speech != null && (isSame(speech, heard) || ((network || gateway) && isSame(speech, overheard)))) {
                throw Failure.badInput(speech + " would be overwritten. Give --out another directory.");
            }
        } catch (IOException trouble) {
            throw Failure.badInput("The directory " + out + " cannot be made: " + FileTrouble.cause(trouble)
                    + ". Give --out another.");
        }
        try (Scratch scratch = new Scratch();
                Crew crew = new Crew(scratch, new Timeline())) {
            if (network) new NetworkCall(crew, given, heard, air, overheard).play();
            else if (gateway) new GatewayCall(crew, given, heard, overheard, air).play();
            else new DirectCall(crew, given, heard, air).play();
        } catch (IOException trouble) {
            throw Failure.jobFailed("The demo failed. " + trouble.getMessage());
        }
        System.out.println(
                (gateway ? "\nDispatch's speaker:  " : "\nThe chief's speaker: ") + Printable.of(heard.toString()));
        if (gateway) System.out.println("Nozzle's:            " + Printable.of(overheard.toString()));
        if (network) System.out.println("The stranger's:      " + Printable.of(overheard.toString()));
        System.out.println("Every packet:        " + Printable.of(air.toString()));
        return 0;
    }

    private static boolean isSame(Path given, Path output) throws IOException {
        return Files.exists(output) && Files.isSameFile(given, output);
    }
}
