package io.talkaround.firmware.radio;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import picocli.CommandLine;

/** The short cut past picocli reads what picocli would, or nothing. */
class PlainOptionsTest {
    @ParameterizedTest
    @ValueSource(strings = {"--codeplug a", "--mmi b --board c --mic d --speaker e --pcap f --state g --codeplug @h"})
    void plainOptionsMeanTheSame(String options) {
        RunCommand parsed = new RunCommand();
        new CommandLine(parsed).setExpandAtFiles(false).parseArgs(options.split(" ", -1));

        assertThat(RunCommand.ofPlain(("run " + options).split(" ", -1)))
                .usingRecursiveComparison()
                .isEqualTo(parsed);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "run",
                "doctor --codeplug a",
                "run --mic a",
                "run --codeplug",
                "run --codeplug=a",
                "run --codeplug --help",
                "run --codeplug a --codeplug b",
                "run --codeplug a --colour red",
                "run --codeplug a\0"
            })
    void allElseIsLeftToPicocli(String line) {
        assertThat(RunCommand.ofPlain(line.split(" ", -1))).isNull();
    }
}
