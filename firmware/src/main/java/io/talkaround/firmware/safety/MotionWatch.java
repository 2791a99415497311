package io.talkaround.firmware.safety;

import io.talkaround.firmware.board.Chassis;
import io.talkaround.hal.Driver;
import io.talkaround.hal.HalException;
import io.talkaround.hal.cellular.Complaint;
import io.talkaround.hal.gpio.Kernel;
import io.talkaround.hal.motion.Accelerometer;
import io.talkaround.hal.motion.ManDown;
import io.talkaround.hal.wire.Pulse;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The body of the motion thread. */
final class MotionWatch implements Driver {
    private static final long RETRY_MS = 2000;

    private final MotionSensor board;
    private final ManDown.Limits limits;
    private final Kernel kernel;
    private final ManDown judge;
    private final Complaint trouble;
    private final Pulse pulse = new Pulse();
    private @Nullable Accelerometer sensor;
    private volatile String state = "starting";

    MotionWatch(MotionSensor board, ManDown.Limits limits, Kernel kernel, Chassis radio) {
        this.board = board;
        this.limits = limits;
        this.kernel = kernel;
        judge = new ManDown(limits, board.up(), radio::onManDown);
        trouble = new Complaint(radio::fault, radio::recovered);
    }

    Map<String, ?> status() {
        return Map.of("state", state);
    }

    @Override
    public void run() {
        while (!pulse.isStopped()) pulse.sleep(turn());
        if (sensor != null) sensor.close();
    }

    /** Returns the milliseconds until the next. */
    long turn() {
        try {
            Accelerometer open = sensor == null ? new Accelerometer(board.place(), kernel, judge) : sensor;
            sensor = open;
            if (open.read()) report(open.whyUnbuffered());
            return open.pauseMs();
        } catch (HalException failed) {
            if (sensor != null) sensor.close();
            sensor = null;
            if (!state.equals("failed")) trouble.raise(failed.getMessage() + " Man-down is off until it works.");
            state = "failed";
            return RETRY_MS;
        }
    }

    private void report(@Nullable String whyUnbuffered) {
        state = judge.isAbsurd() ? "absurd" : whyUnbuffered == null ? "buffered" : "slow";
        if (judge.isAbsurd()) {
            trouble.raise("The accelerometer has failed: it feels nothing like gravity. Check the sensor and its scale."
                    + " Man-down is off until it works.");
        } else if (whyUnbuffered != null && limits.fall()) {
            trouble.raise("The accelerometer cannot see a fall, only tilt and stillness. " + whyUnbuffered
                    + " With free-fall = false under [safety] this is no fault.");
        } else {
            trouble.clear("The accelerometer works again.");
        }
    }

    @Override
    public long poke() {
        return pulse.beats();
    }

    @Override
    public void shutdown() {
        pulse.stop();
    }
}
