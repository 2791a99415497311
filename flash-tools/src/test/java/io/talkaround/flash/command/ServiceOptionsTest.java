package io.talkaround.flash.command;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import picocli.CommandLine;

/** The short cut past picocli reads what picocli would, or nothing. */
class ServiceOptionsTest {
    @ParameterizedTest
    @ValueSource(strings = {"--root a --", "--factory a --port b --usb c --port d -- --mic e --root f"})
    void theServicesOptionsMeanTheSame(String options) {
        BootCommand parsed = new BootCommand();
        new CommandLine(parsed).parseArgs(options.split(" ", -1));

        assertThat(BootCommand.ofTheService(("boot " + options).split(" ", -1)))
                .usingRecursiveComparison()
                .isEqualTo(parsed);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"status --root a", "boot --help", "boot --root -h", "boot --usb a --usb b", "boot --trial 0"})
    void allElseIsLeftToPicocli(String line) {
        assertThat(BootCommand.ofTheService(line.split(" ", -1))).isNull();
    }
}
