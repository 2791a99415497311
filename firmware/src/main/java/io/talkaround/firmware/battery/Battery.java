package io.talkaround.firmware.battery;

import io.talkaround.firmware.board.Chassis;
import io.talkaround.firmware.board.Finding;
import io.talkaround.firmware.board.Fitting;
import io.talkaround.firmware.board.FittingReader;
import io.talkaround.firmware.cli.Failure;
import io.talkaround.firmware.state.StateDirectory;
import io.talkaround.firmware.toml.Setting;
import io.talkaround.firmware.toml.Table;
import io.talkaround.hal.HalException;
import io.talkaround.hal.battery.Gauge;
import io.talkaround.hal.battery.Voltmeter;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The {@code [battery]} table.
 *
 * @param switchOffAfter how long the radio goes on with an empty battery; null for as long as it has power
 */
public record Battery(
        Voltmeter meter, Gauge.Limits limits, @Nullable Duration switchOffAfter) implements Fitting {
    private static final int MIN_MV = 1000, MAX_MV = 60_000;

    public static final class Reader implements FittingReader {
        @Override
        public Optional<Fitting> read(Table board) {
            Setting battery = board.get("battery");
            return battery.isGiven() ? Optional.of(Battery.read(battery.table())) : Optional.empty();
        }
    }

    static Battery read(Table table) {
        Path file = table.get("voltage")
                .required("voltage = \"/sys/class/power_supply/battery/voltage_now\"")
                .text(Battery::path)
                .orElse(Path.of(""));
        int scale = table.get("microvolts-per-unit").integer(1, 1_000_000).orElse(1);
        int low = table.get("low-mv")
                .required("low-mv = 3500")
                .integer(MIN_MV, MAX_MV)
                .orElse(MAX_MV);
        Setting emptyKey = table.get("empty-mv").required("empty-mv = 3300");
        int empty = emptyKey.integer(MIN_MV, MAX_MV).orElse(0);
        if (empty >= low) emptyKey.refuse("has to be less than low-mv, so that the warning comes first.");
        int sag = table.get("transmit-sag-mv").integer(0, 5000).orElse(0);
        int hysteresis = table.get("hysteresis-mv").integer(0, 5000).orElse(100);
        return new Battery(
                new Voltmeter(file, scale),
                new Gauge.Limits(low, empty, sag, hysteresis),
                table.get("switch-off-after")
                        .duration(Duration.ofSeconds(10), Duration.ofHours(1))
                        .orElse(null));
    }

    private static Path path(String text) {
        if (!text.startsWith("/") || text.contains("\0"))
            throw new IllegalArgumentException("is not a full path. Start it with /.");
        return Path.of(text);
    }

    @Override
    public void fit(Chassis radio) throws Failure {
        try {
            meter.millivolts();
        } catch (HalException missing) {
            throw Failure.badInput(missing.getMessage());
        }
        BatteryWatch watch = new BatteryWatch(this, radio);
        radio.addThread("battery", watch);
        radio.addLamps(watch::onLamp);
        radio.addStatus("battery", watch::status);
        if (radio.disk() instanceof StateDirectory state) state.refuseWritesWhile(watch::isEmpty);
    }

    @Override
    public List<Finding> examine() {
        try {
            int mv = limits.plausible(meter.millivolts());
            boolean good = mv > limits.lowMv();
            return List.of(new Finding(
                    "battery", good, "It reads " + mv + " mV" + (good ? "." : ", which is low. Charge it.")));
        } catch (HalException trouble) {
            return List.of(new Finding("battery", false, trouble.getMessage()));
        }
    }
}
