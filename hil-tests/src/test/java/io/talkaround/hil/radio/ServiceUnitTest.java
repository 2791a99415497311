package io.talkaround.hil.radio;

import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.hil.Desk;
import io.talkaround.hil.DeskTest;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What systemd makes of the package's units. That the radio works under them is the ARM rig's to show. */
class ServiceUnitTest extends DeskTest {
    private static final Path SYSTEM = Desk.CHECKOUT.resolve("flash-tools/debian/system");
    private static final Path UNITS = SYSTEM.resolve("lib/systemd/system");
    private static final Pattern PROGRAM = Pattern.compile("(?m)^(Exec\\w+=[-+!:@]*)(/\\S+)");

    private static List<String> units() throws IOException {
        try (Stream<Path> files = Files.list(UNITS)) {
            return files.filter(Files::isRegularFile)
                    .map(file -> file.getFileName().toString())
                    .sorted()
                    .toList();
        }
    }

    static Stream<String> services() throws IOException {
        return units().stream().filter(unit -> unit.endsWith(".service"));
    }

    /** A program must exist, and the package is not installed here. */
    private void copyUnits() throws IOException {
        for (String unit : units())
            desk.file(
                    unit, PROGRAM.matcher(Files.readString(UNITS.resolve(unit))).replaceAll("$1/bin/true"));
    }

    @Test
    void systemdUnderstandsEveryLine() throws Exception {
        copyUnits();
        List<String> command = new ArrayList<>(List.of("systemd-analyze", "verify", "--recursive-errors=no"));
        for (String unit : units()) command.add("./" + unit);

        Desk.Outcome verdict = desk.run(command);

        assertThat(verdict.err()).doesNotContain(units()); // an unknown key is only a warning
        assertThat(verdict.status()).as(verdict.err()).isZero();
    }

    @ParameterizedTest
    @MethodSource("services")
    void systemdRatesTheExposureLow(String service) throws Exception {
        copyUnits();
        int ofAHundred = service.equals("talkaround.service") ? 24 : 49; // the others do what needs root

        Desk.Outcome rating = desk.run(
                List.of("systemd-analyze", "security", "--offline=true", "--threshold=" + ofAHundred, "./" + service));

        assertThat(rating.status()).as(rating.out() + rating.err()).isZero();
    }
}
