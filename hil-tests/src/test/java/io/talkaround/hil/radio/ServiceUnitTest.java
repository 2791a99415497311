package io.talkaround.hil.radio;

import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.hil.Desk;
import io.talkaround.hil.DeskTest;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;

/** What systemd makes of the unit file. That the radio works under it is the ARM rig's to show. */
class ServiceUnitTest extends DeskTest {
    private static final Path UNIT = Desk.CHECKOUT.resolve("flash-tools/debian/talkaround.service");

    @Test
    void systemdUnderstandsEveryLine() throws Exception {
        // The program must exist, and the radio is not installed here.
        desk.file("talkaround.service", Files.readString(UNIT).replace("=/usr/bin/talkaround ", "=/bin/true "));

        Desk.Outcome verdict =
                desk.run(List.of("systemd-analyze", "verify", "--recursive-errors=no", "./talkaround.service"));

        assertThat(verdict.err()).doesNotContain("talkaround.service"); // an unknown key is only a warning
        assertThat(verdict.status()).as(verdict.err()).isZero();
    }

    @Test
    void systemdRatesItsExposureUnderAQuarterOfTheScale() throws Exception {
        Desk.Outcome rating =
                desk.run(List.of("systemd-analyze", "security", "--offline=true", "--threshold=24", UNIT.toString()));

        assertThat(rating.status()).as(rating.out() + rating.err()).isZero();
    }
}
