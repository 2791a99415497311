package io.talkaround.hil.flashcase;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.talkaround.flash.radio.LocalTarget;
import io.talkaround.flash.slot.Selector;
import io.talkaround.hil.Desk;
import io.talkaround.hil.DeskTest;
import io.talkaround.hil.process.Flasher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** What a trial makes of a board's parts, with the real firmware under its loader. */
class TrialTest extends DeskTest {
    private static final String QUICK = "--root radio --trial 1 --watchdog 5";

    private Flasher flasher;

    @BeforeEach
    void signAFirmware() throws Exception {
        flasher = new Flasher(desk.folder);
        desk.file("ann.toml", desk.net.codeplug("ann", 1));
        flasher.run("keygen --out key");
    }

    private String status() throws Exception {
        return new LocalTarget(desk.folder.resolve("radio")).status(false);
    }

    private void awaitStatus(String pattern) throws Exception {
        Desk.until(pattern, () -> Pattern.compile(pattern).matcher(status()).find());
    }

    @Test
    void aFileThatTheFirmwareWouldRefuseIsNotSigned() throws Exception {
        desk.file("curly.toml", "format = 1\n[user]\nid = \u201csip:ann@example.org\u201d\n");
        desk.file("board.toml", "format = 1\n[sund]\n");
        assertThatThrownBy(() -> flasher.run("bundle --key key --version 1 --codeplug curly.toml --out b"))
                .hasMessageContainingAll("curly.toml:3:", "straight quotes");
        assertThatThrownBy(() -> flasher.run("bundle --key key --version 1 --board-file board.toml --out b"))
                .hasMessageContainingAll("board.toml:2:", "Did you mean sound?");
        assertThat(desk.folder.resolve("b")).doesNotExist();
    }

    @Test
    void aMissingDeviceIsNoVerdictAndWhatRanBeforeStandsIn() throws Exception {
        desk.file(
                "late.toml",
                "format = 1\n[battery]\nlow-mv = 3500\nempty-mv = 3300\nvoltage = '" + desk.folder.resolve("volts")
                        + "'\n");
        desk.file("modem.toml", "format = 1\n[modem]\nat = '/dev/serial/by-id/absent'\n");
        flasher.run("bundle --key key --version 1 --codeplug ann.toml --out 1.bundle");
        flasher.run("install 1.bundle --root radio --trust key.pub --board pi4-lte");
        try (LoadedRadio ann = new LoadedRadio(flasher, QUICK)) {
            awaitStatus("1, trial: it waits for a device"); // this machine is no Pi

            flasher.run("bundle --key key --version 2 --no-firmware --board-file late.toml --out 2.bundle");
            flasher.run("install 2.bundle --root radio");
            Desk.until(
                    "it has had more than its three starts",
                    () -> desk.shell("cat loader.log")
                                    .lines()
                                    .filter(line -> line.matches(".*has stopped.*volts.*"))
                                    .count()
                            > Selector.MAX_TRIES);
            awaitStatus("2, trial: it waits for a device.*volts");
            desk.file("volts", "3900000\n");
            ann.await("ready");
            awaitStatus("(?s)1, good.*Codeplug +2, good");

            flasher.run("bundle --key key --version 3 --no-firmware --board-file modem.toml --out 3.bundle");
            flasher.run("install 3.bundle --root radio");
            ann.await("ready");
            awaitStatus("3, trial: it waits for a device. The radio lacks the modem");
            ann.await("ready");
            ann.send("status");
            assertThat(ann.await("status").toString()).contains("battery").doesNotContain("\"modem\"");
            assertThat(status()).contains("3, trial");
        }
    }
}
