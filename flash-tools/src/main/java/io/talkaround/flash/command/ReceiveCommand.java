package io.talkaround.flash.command;

import io.talkaround.flash.bundle.Refused;
import io.talkaround.flash.serial.Receiver;
import io.talkaround.flash.serial.SerialLine;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "receive", description = "On the radio: take updates from a serial cable, and run no firmware.")
final class ReceiveCommand extends Job {
    @Option(names = "--port", required = true, paramLabel = "SERIAL", description = "The radio's end of the cable.")
    private Path port = Path.of("");

    @Option(names = "--root", paramLabel = "DIR", description = "The radio's root. Default: /.")
    private Path root = Path.of("/");

    @Mixin
    private Baud baud = new Baud();

    @Override
    protected int run() throws IOException, Refused {
        if (!Files.isDirectory(root)) throw new Refused(root + " is not a folder. Give the radio's root.");
        try (SerialLine line = new SerialLine(port, baud.value(), Duration.ofSeconds(2)).requireOpen()) {
            say(System.err, "Listening on " + port + ".");
            new Receiver(root, null, news -> say(System.err, news)).serve(line);
        }
        return 0;
    }
}
