package io.talkaround.hil.flashcase;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.talkaround.flash.radio.LocalTarget;
import io.talkaround.hil.Desk;
import io.talkaround.hil.DeskTest;
import io.talkaround.hil.cable.Cable;
import io.talkaround.hil.process.Flasher;
import java.io.IOException;
import java.time.Duration;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The loader and the cable, beyond what the case ours-flash shows. */
class FieldFlashingTest extends DeskTest {
    private static final int BAUD = 4_000_000;
    private static final String TWO_PORTS = " --port bench --port other --baud " + BAUD;

    private Flasher flasher;

    @BeforeEach
    void signAFirmware() throws Exception {
        flasher = new Flasher(desk.folder);
        desk.file("ann.toml", desk.net.codeplug("ann", 1));
        flasher.run("keygen --out key");
        flasher.run("bundle --key key --version 1 --codeplug ann.toml --out 1.bundle");
    }

    private Cable cable(String bench, String radio) throws IOException {
        return new Cable(desk.folder.resolve(bench), desk.folder.resolve(radio), BAUD, 0);
    }

    private void awaitStatus(String words) throws Exception {
        Desk.until(
                words,
                () -> new LocalTarget(desk.folder.resolve("radio"))
                        .status(false)
                        .contains(words));
    }

    @Test
    @SuppressWarnings("try") // a cable is only held
    void aRadioWithBothSlotsBrokenIsFlashedThroughACableThatIsPulledOnTheWay() throws Exception {
        flasher.run("install 1.bundle --root radio --trust key.pub");
        flasher.run("install 1.bundle --root radio");
        desk.shell("for slot in a b; do truncate -s 9 radio/var/lib/talkaround-slots/$slot/lib/jna-*.jar; done");
        try (LoadedRadio ann = new LoadedRadio(flasher, "--root radio --port tty --trial 1");
                Cable deaf = cable("other", "nobody")) {
            Process install;
            try (Cable first = cable("bench", "tty")) {
                assertThat(flasher.run("status --port bench")).containsPattern("(?s)a +1, damaged.*b +1, damaged");
                flasher.run("bundle --key key --version 1 --out any.bundle");
                install = flasher.command("install any.bundle" + TWO_PORTS).start();
                Desk.until(
                        "a part has arrived",
                        () -> !desk.shell("find radio -path '*/incoming/*' -size +100k")
                                .isEmpty());
            }
            try (Cable second = cable("bench", "tty")) {
                assertThatThrownBy(() -> Flasher.finish(install))
                        .message()
                        .contains("100 % of")
                        .containsPattern("bench +done .*Sent 1 of")
                        .containsPattern("other +failed .*no radio answers");
                assertThat(ann.await("ready").text("version")).isEqualTo("1");
            }
        }
    }

    @Test
    @SuppressWarnings("try") // a cable is only held
    void theLoaderListensOnEachPortThatComesAndLeavesAConsoleAlone() throws Exception {
        desk.shell("mkdir -p radio/sys/class/tty/console radio/run/systemd/units");
        try (Cable header = cable("bench", "uart");
                Cable login = cable("other", "login")) {
            desk.shell("echo tty1 $(basename $(readlink -f uart)) >radio/sys/class/tty/console/active");
            desk.shell(
                    "ln -s 0 radio/run/systemd/units/invocation:serial-getty@$(basename $(readlink -f login)).service");
            try (LoadedRadio ann =
                    new LoadedRadio(flasher, "--root radio --port never --port uart --port login --port late")) {
                awaitLog("uart is a console");
                awaitLog("login is a console");
                awaitLog("late is not there");
                try (Cable gadget = cable("laptop", "late")) {
                    awaitLog("late is open");
                    assertThat(flasher.run("status --port laptop")).contains("empty");
                }
                desk.file("radio/sys/class/tty/console/active", "tty1\n");
                awaitLog("uart is open");
                assertThat(flasher.run("status --port bench")).contains("empty");
                assertThat(desk.shell("cat loader.log"))
                        .containsOnlyOnce("never is not there")
                        .doesNotContain("login is open");
            }
        }
    }

    private void awaitLog(String words) throws Exception {
        Desk.until(words, () -> desk.shell("cat loader.log").contains(words));
    }

    @Test
    void anUpdateFromAStickWaitsForTheEndOfAnAlertAndOneThatHangsIsGivenUp() throws Exception {
        flasher.run("install 1.bundle --root radio --trust key.pub");
        desk.shell("mkdir -p radio/var/cache/talkaround media/stick");
        try (LoadedRadio ann = new LoadedRadio(flasher, "--root radio --usb media --trial 6 --watchdog 8")) {
            ann.await("ready");
            ann.send("alert on");
            awaitStatus("1, good");
            desk.file("radio/var/lib/talkaround/keepsake", "state");
            flasher.run("bundle --key key --version 2 --out media/stick/2.bundle");
            awaitStatus("2, trial");
            assertThat(ann.next("ready", Duration.ofSeconds(4))).isEmpty();
            ann.send("alert off");
            assertThat(ann.await("ready").text("version")).isEqualTo("2");
            desk.shell("kill -STOP " + ann.firmware().pid());
            assertThat(ann.await("ready").text("version")).isEqualTo("1");
            awaitStatus("2, bad: it hung");
            assertThat(desk.folder.resolve("radio/var/lib/talkaround/keepsake")).hasContent("state");
            Desk.until(
                    "the class data archive is made",
                    () -> !desk.shell("find radio/var/cache -name 'a-*.jsa'").isEmpty());
        }
    }
}
