package io.talkaround.flash.command;

import io.talkaround.flash.bundle.Refused;
import picocli.CommandLine.Option;

/** The speed of a serial cable. */
final class Baud {
    @Option(
            names = "--baud",
            paramLabel = "N",
            description = "The cable's speed, the same at both ends. Default: 115200.")
    private int baud = 115_200;

    int value() throws Refused {
        if (baud < 1200 || baud > 12_000_000) throw new Refused("--baud takes 1200 to 12000000.");
        return baud;
    }
}
