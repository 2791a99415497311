package io.talkaround.firmware.safety;

import io.talkaround.firmware.board.Chassis;
import io.talkaround.firmware.board.Finding;
import io.talkaround.firmware.board.Fitting;
import io.talkaround.firmware.board.FittingReader;
import io.talkaround.firmware.codeplug.SafetyRules;
import io.talkaround.firmware.toml.Setting;
import io.talkaround.firmware.toml.Table;
import io.talkaround.hal.HalException;
import io.talkaround.hal.gpio.Kernel;
import io.talkaround.hal.motion.Accelerometer;
import io.talkaround.hal.motion.Axis;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/**
 * The {@code [accelerometer]} table.
 *
 * @param up the board's axis that points at the sky while the wearer stands
 */
public record MotionSensor(Accelerometer.Place place, Axis up) implements Fitting {
    private static final String PART = "motion";

    public static final class Reader implements FittingReader {
        @Override
        public Optional<Fitting> read(Table board) {
            Setting sensor = board.get("accelerometer");
            return sensor.isGiven() ? Optional.of(MotionSensor.read(sensor.table())) : Optional.empty();
        }
    }

    private static MotionSensor read(Table table) {
        String device = table.get("device")
                .required("a line such as device = \"lsm6dsl_accel\"")
                .text(MotionSensor::name)
                .orElse("");
        Path node = table.get("node").text(text -> Path.of(name(text))).orElse(null);
        Axis up = Axis.named(table.get("up").oneOf(Axis.NAMES).orElse("y"));
        return new MotionSensor(new Accelerometer.Place(Accelerometer.BUS, device, node), up);
    }

    private static String name(String text) {
        if (text.isBlank() || text.contains("\0")) throw new IllegalArgumentException("is no name or path. Give one.");
        return text;
    }

    /** A radio whose sensor is missing must still talk, so that is a fault and no bad input. */
    @Override
    public void fit(Chassis radio) {
        SafetyRules rules = radio.codeplug().welfare().safety();
        if (rules == null || Boolean.FALSE.equals(rules.manDown())) return;
        MotionWatch watch = new MotionWatch(this, rules.signs(), Kernel.linux(), radio);
        radio.addThread("motion", watch);
        radio.addStatus("accelerometer", watch::status);
    }

    @Override
    public List<Finding> examine() {
        double[] last = new double[3];
        try (Accelerometer sensor =
                new Accelerometer(place, Kernel.linux(), (g, seconds) -> System.arraycopy(g, 0, last, 0, 3))) {
            while (!sensor.read()) LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(sensor.pauseMs()));
            double size = Math.sqrt(last[0] * last[0] + last[1] * last[1] + last[2] * last[2]);
            String reads = String.format(Locale.ROOT, "The accelerometer reads %.2f g", size);
            if (Math.abs(size - 1) > 0.3)
                return List.of(
                        new Finding(PART, false, reads + ", and should read 1. Hold it still, or check the sensor."));
            String why = sensor.whyUnbuffered();
            long degrees = Math.round(Math.toDegrees(Math.acos(up.of(last) / size)));
            return List.of(
                    why == null
                            ? new Finding(PART, true, reads + ", " + Math.round(sensor.hertz()) + " times a second.")
                            : new Finding(PART, false, reads + ", but too seldom to see a fall. " + why),
                    Finding.untried(
                            PART,
                            "The radio leans by " + degrees
                                    + " degrees. Held as it is worn it should lean by little; if not, change 'up' in the board file."));
        } catch (HalException trouble) {
            return List.of(new Finding(PART, false, trouble.getMessage()));
        }
    }
}
