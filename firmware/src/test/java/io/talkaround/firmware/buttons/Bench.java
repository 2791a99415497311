package io.talkaround.firmware.buttons;

import static io.talkaround.firmware.buttons.SimulatedKernel.MS;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.audio.device.Speaker;
import io.talkaround.firmware.board.Chassis;
import io.talkaround.firmware.board.LinkSettings;
import io.talkaround.firmware.cli.Failure;
import io.talkaround.firmware.codeplug.Codeplug;
import io.talkaround.firmware.codeplug.CodeplugReader;
import io.talkaround.firmware.mmi.MmiCommand;
import io.talkaround.firmware.state.Disk;
import io.talkaround.firmware.toml.TomlFile;
import io.talkaround.hal.Driver;
import io.talkaround.hal.Fix;
import io.talkaround.hal.Lamp;
import io.talkaround.hal.panel.Panel;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** The real driver, from the board file down to the system calls, in a chassis that notes what it is told and when. */
final class Bench implements Chassis {
    static final String LABEL = "pinctrl-bcm2711";
    static final List<String> NAMES =
            IntStream.range(0, 28).mapToObj(n -> "GPIO" + n).toList();

    final SimulatedKernel kernel = new SimulatedKernel();
    final List<String> told = new ArrayList<>();
    SimulatedKernel.Device chip = kernel.plug(0, LABEL, NAMES);
    Panel panel;
    BiConsumer<Lamp, Boolean> lamps;
    UnaryOperator<Speaker> speakerWrapper;
    Consumer<MmiCommand> core = command -> {};
    boolean alerting;
    double volume = 1;
    int wakeUps;

    Buttons read(String keys) throws Failure {
        TomlFile file =
                TomlFile.read("board.toml", ("[gpio]\nchip = '" + LABEL + "'\n" + keys).getBytes(UTF_8), "board file");
        Buttons buttons = new Buttons(file.root().get("gpio").table(), kernel);
        file.finish();
        return buttons;
    }

    void boot(String keys) throws Failure {
        read(keys).fit(this);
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

    private void note(String what) {
        told.add(kernel.nowNs / MS + " " + what);
    }

    @Override
    public Codeplug codeplug() {
        try {
            return CodeplugReader.read(Path.of(
                    System.getProperty("talkaround.checkout"), "board-configs/codeplugs/incident-command.toml"));
        } catch (Failure unreadable) {
            throw new AssertionError(unreadable);
        }
    }

    @Override
    public void addThread(String name, Driver driver) {
        panel = (Panel) driver;
    }

    @Override
    public void addLamps(BiConsumer<Lamp, Boolean> set) {
        lamps = set;
    }

    @Override
    public void wrapSpeaker(UnaryOperator<Speaker> wrapper) {
        speakerWrapper = wrapper;
    }

    @Override
    public void obey(MmiCommand command) {
        note((command.verb() + " " + command.argument()).strip());
        core.accept(command);
    }

    @Override
    public boolean isAlerting() {
        return alerting;
    }

    @Override
    public void setVolume(double factor) {
        volume = factor;
    }

    @Override
    public void fault(String message) {
        note("fault " + message);
    }

    @Override
    public void recovered(String message) {
        note("recovered " + message);
    }

    @Override
    public void report(String event, Map<String, ?> members) {
        note(event + " " + members);
    }

    @Override
    public LinkSettings link() {
        throw new UnsupportedOperationException();
    }

    @Override
    public Disk disk() {
        return null;
    }

    @Override
    public void addStatus(String member, Supplier<Map<String, ?>> value) {}

    @Override
    public void setCoverage(boolean covered) {}

    @Override
    public void setPosition(Fix fix) {}

    @Override
    public void setUtc(Instant now) {}
}
