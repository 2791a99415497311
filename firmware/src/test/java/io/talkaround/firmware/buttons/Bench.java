package io.talkaround.firmware.buttons;

import static io.talkaround.firmware.buttons.SimulatedKernel.MS;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.firmware.board.NotingChassis;
import io.talkaround.firmware.cli.Failure;
import io.talkaround.firmware.toml.TomlFile;
import io.talkaround.hal.panel.Panel;
import java.util.List;
import java.util.stream.IntStream;

/** The real driver, from the board file down to the system calls, in virtual time. */
final class Bench extends NotingChassis {
    static final String LABEL = "pinctrl-bcm2711";
    static final List<String> NAMES =
            IntStream.range(0, 28).mapToObj(n -> "GPIO" + n).toList();

    final SimulatedKernel kernel = new SimulatedKernel();
    SimulatedKernel.Device chip = kernel.plug(0, LABEL, NAMES);
    Panel panel;
    int wakeUps;

    /** The keys of [gpio], or a whole board that starts with [[input]]. */
    Buttons read(String keys) throws Failure {
        String board = keys.startsWith("[[input]]") ? keys : "[gpio]\nchip = '" + LABEL + "'\n" + keys;
        TomlFile file = TomlFile.read("board.toml", board.getBytes(UTF_8), "board file");
        Buttons buttons = new Buttons(file.root(), kernel);
        file.finish();
        return buttons;
    }

    void boot(String keys) throws Failure {
        clockNs = kernel::nanoTime;
        read(keys).fit(this);
        panel = (Panel) driver;
        pass(0);
    }

    /** Shorts the line to ground. */
    void close(String line) {
        chip.wire(line).drive(false);
    }

    void open(String line) {
        chip.wire(line).drive(null);
    }

    void hold(String line, long ms) {
        close(line);
        pass(ms);
        open(line);
        pass(100);
    }

    void pass(long ms) {
        long endNs = kernel.nowNs + ms * MS;
        for (runDriver(); kernel.nowNs < endNs; runDriver()) kernel.nowNs += MS;
    }

    private void runDriver() {
        for (int turns = 0; kernel.isDue(); turns++) {
            assertThat(turns).as("turns without a sleep").isLessThan(10);
            try {
                panel.turn();
            } catch (SimulatedKernel.Asleep asleep) {
                wakeUps++;
            }
        }
    }
}
