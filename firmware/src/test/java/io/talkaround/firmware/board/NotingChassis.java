package io.talkaround.firmware.board;

import io.talkaround.audio.device.Speaker;
import io.talkaround.firmware.cli.Failure;
import io.talkaround.firmware.codeplug.Codeplug;
import io.talkaround.firmware.codeplug.CodeplugReader;
import io.talkaround.firmware.mmi.MmiCommand;
import io.talkaround.firmware.state.Disk;
import io.talkaround.firmware.state.StoredSettings;
import io.talkaround.hal.Driver;
import io.talkaround.hal.Fix;
import io.talkaround.hal.Lamp;
import io.talkaround.hal.motion.ManDown;
import io.talkaround.protocol.common.Charge;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;

/** A chassis that notes what it is told, and at which millisecond. */
public class NotingChassis implements Chassis {
    public final List<String> told = new ArrayList<>();
    public LongSupplier clockNs;
    public Driver driver;
    public Disk disk;
    public BiConsumer<Lamp, Boolean> lamps;
    public UnaryOperator<Speaker> speakerWrapper;
    public Consumer<MmiCommand> core = command -> {};
    public boolean alerting;
    public boolean warning;
    public Charge charge = Charge.UNKNOWN;
    public int touches;
    public double volume = 1;

    public void note(String what) {
        told.add(clockNs.getAsLong() / 1_000_000 + " " + what);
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
        this.driver = driver;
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
    public boolean isWarning() {
        return warning;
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
        return disk;
    }

    @Override
    public StoredSettings settings() {
        return new StoredSettings(disk, codeplug().profile().groups(), this::fault);
    }

    @Override
    public void addStatus(String member, Supplier<Map<String, ?>> value) {}

    @Override
    public void setCoverage(boolean covered) {}

    @Override
    public void onTouch() {
        touches++;
    }

    @Override
    public void onManDown(ManDown.Sign sign) {
        note(sign.name());
    }

    @Override
    public void setCharge(Charge now) {
        charge = now;
    }

    @Override
    public void setPosition(Fix fix) {}

    @Override
    public void setUtc(Instant now) {}
}
