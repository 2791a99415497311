package io.talkaround.hil.motion;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.talkaround.firmware.codeplug.SafetyRules;
import io.talkaround.firmware.mmi.Verb;
import io.talkaround.firmware.safety.Guard;
import io.talkaround.hal.HalException;
import io.talkaround.hal.gpio.Kernel;
import io.talkaround.hal.motion.Accelerometer;
import io.talkaround.hal.motion.Axis;
import io.talkaround.hal.motion.ManDown;
import io.talkaround.hil.motion.SimulatedAccelerometer.Chip;
import io.talkaround.protocol.common.AlertCause;
import io.talkaround.protocol.config.Timing;
import io.talkaround.protocol.time.Timers;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The real driver, with real system calls, and the guard behind it. Time is virtual, and the limits are the defaults. */
class ManDownTest implements Guard.Radio {
    private final Timers timers = new Timers(Timing.DEFAULTS);
    private final List<String> told = new ArrayList<>();
    private final List<Double> toldAt = new ArrayList<>();
    private Guard guard = guard(Duration.ZERO);
    private final ManDown judge = new ManDown(ManDown.Limits.DEFAULTS, Axis.named("y"), sign -> guard.onSign(sign));
    private SimulatedAccelerometer chip;
    private Accelerometer sensor;
    private boolean alerting;
    private int sounds;

    @TempDir
    Path folder;

    private Guard guard(Duration loneWorker) {
        return new Guard(
                new SafetyRules(loneWorker, Duration.ofSeconds(30), Duration.ZERO, null, ManDown.Limits.DEFAULTS),
                timers,
                this);
    }

    private void fit(Chip kind, Trace trace) throws Exception {
        chip = new SimulatedAccelerometer(folder, kind);
        chip.play(trace);
        sensor = open(kind.kernelName);
    }

    private Accelerometer open(String name) throws HalException {
        return new Accelerometer(new Accelerometer.Place(chip.bus, name, chip.node), Kernel.linux(), judge);
    }

    private void run(int seconds) throws Exception {
        for (long endNs = timers.nowNs() + seconds * 1_000_000_000L; timers.nowNs() < endNs; ) {
            long stepMs = sensor == null ? 1000 : sensor.pauseMs();
            timers.setTime(timers.nowNs() + stepMs * 1_000_000);
            if (sensor != null) {
                chip.advance(stepMs / 1000.0);
                sensor.read();
            }
            timers.runExpired();
        }
    }

    @AfterEach
    void close() throws Exception {
        if (sensor != null) sensor.close();
        if (chip != null) chip.close();
    }

    @ParameterizedTest
    @CsvSource(textBlock = """
            LSM6DSL, WALKING,           ,
            LSM6DSL, RUNNING,           ,
            LSM6DSL, KNEELING,          ,
            LSM6DSL, JUMPING,           ,
            LSM6DSL, FALLING,  FALL,      4
            LSM6DSL, LYING,    TILT,      34
            LSM6DSL, SLUMPED,  STILLNESS, 122
            MPU6050, RUNNING,           ,
            MPU6050, KNEELING,          ,
            MPU6050, FALLING,  FALL,      4
            LIS3DH,  WALKING,           ,
            LIS3DH,  FALLING,  FALL,      4
            ADXL345, RUNNING,           ,
            ADXL345, KNEELING,          ,
            ADXL345, FALLING,  TILT,      32
            """)
    void onlyOneWhoIsDownRaisesTheAlert(Chip kind, Trace trace, String sign, Integer dueSeconds) throws Exception {
        fit(kind, trace);
        assertThat(sensor.whyUnbuffered() != null).isEqualTo(kind == Chip.ADXL345);
        for (int second = 0; second < 160 && !alerting; second += 5) run(5);
        assertThat(judge.isAbsurd()).isFalse();
        if (sign == null) {
            assertThat(told).isEmpty();
            return;
        }
        assertThat(told).containsExactly("warning MAN_DOWN " + sign, "alert MAN_DOWN");
        assertThat(toldAt.get(0)).isBetween(dueSeconds - 0.5, dueSeconds + 3.0);
        assertThat(toldAt.get(1) - toldAt.get(0)).isBetween(30.0, 31.0);
    }

    @Test
    void anAnswerGivesOneWhoStaysDownTheWholeTimeAgain() throws Exception {
        fit(Chip.LSM6DSL, Trace.LYING);
        run(60);
        guard.onUserAct();
        run(29);
        assertThat(told).containsExactly("warning MAN_DOWN TILT", "answered MAN_DOWN");
        run(3);
        assertThat(told).hasSize(3).last().isEqualTo("warning MAN_DOWN TILT");
    }

    @Test
    void aButtonThatComesUpIsNoAnswerButAScriptsReleaseIs() throws Exception {
        fit(Chip.LSM6DSL, Trace.FALLING);
        run(10);
        guard.onCommand(Verb.PTT_UP, true);
        guard.onCommand(Verb.QUIT_WHEN_IDLE, false);
        assertThat(told).containsExactly("warning MAN_DOWN FALL");
        guard.onCommand(Verb.PTT_UP, false);
        assertThat(told).endsWith("answered MAN_DOWN");
    }

    @Test
    void aShortWarningLeavesAGapForItsPrompt() throws Exception {
        Duration five = Duration.ofSeconds(5);
        guard = new Guard(new SafetyRules(five, five, Duration.ZERO, null, ManDown.Limits.DEFAULTS), timers, this);
        run(8);
        assertThat(sounds).isOne();
        run(2);
        assertThat(toldAt).containsExactly(5.0, 10.0);
    }

    @Test
    void aLoneWorkerIsWarnedAndThenAlertedForAndIsStillWatchedAfterwards() throws Exception {
        guard = guard(Duration.ofMinutes(20));
        run(1199);
        guard.onUserAct();
        run(1210);
        guard.onUserAct();
        sounds = 0;
        run(1300);
        assertThat(sounds).as("every 4 s, and every second at the end").isEqualTo(12);
        run(2400);
        alerting = false; // by a dispatcher
        run(1200);
        assertThat(told)
                .containsExactly(
                        "warning LONE_WORKER null",
                        "answered LONE_WORKER",
                        "warning LONE_WORKER null",
                        "alert LONE_WORKER",
                        "warning LONE_WORKER null",
                        "alert LONE_WORKER");
        assertThat(toldAt).startsWith(2399.0, 2409.0, 3609.0, 3639.0);
    }

    @Test
    void theBufferIsSetUpToLetTheProcessorSleepAndIsPutBack() throws Exception {
        fit(Chip.LSM6DSL, Trace.WALKING);
        assertThat(List.of(chip.get("sampling_frequency"), chip.get("buffer/watermark"), chip.get("buffer/length")))
                .containsExactly("52.000000", "20", "520");
        sensor.close();
        assertThat(List.of(chip.get("sampling_frequency"), chip.get("buffer/enable")))
                .containsExactly("12.500000", "0");
    }

    @Test
    void aSensorThatIsMissingSilentOrAbsurdIsFoundOut() throws Exception {
        fit(Chip.LIS3DH, Trace.WALKING);
        assertThatThrownBy(() -> open("ads1015"))
                .hasMessageContaining("none is named ads1015")
                .hasMessageEndingWith("one of: lis3dh.");
        run(2);
        assertThatThrownBy(() -> {
                    for (int i = 0; i < 6; i++) sensor.read();
                })
                .hasMessageContaining("no more samples come");

        sensor.close();
        sensor = open("LIS3DH");
        for (int i = 0; i < 6; i++) sensor.read();
        assertThat(sensor.whyUnbuffered()).contains("interrupt");
        run(3);
        assertThat(judge.isAbsurd()).isFalse();
        for (String axis : List.of("x", "y", "z")) chip.put("in_accel_" + axis + "_raw", 0);
        for (int i = 0; i < 300; i++) sensor.read();
        assertThat(judge.isAbsurd()).isTrue();
        assertThat(told).isEmpty();

        chip.put("in_accel_y_raw", "NaN");
        assertThatThrownBy(sensor::read).hasMessageContaining("in_accel_y_raw").hasMessageContaining("no number");
        Files.delete(chip.folder.resolve("in_accel_x_raw"));
        assertThatThrownBy(sensor::read).hasMessageContaining("it has gone");
    }

    private void tell(String what) {
        told.add(what);
        toldAt.add(timers.nowNs() / 1e9);
    }

    @Override
    public boolean isAlerting() {
        return alerting;
    }

    @Override
    public void warn(AlertCause cause, ManDown.Sign sign) {
        tell("warning " + cause + " " + sign);
    }

    @Override
    public void soundWarning() {
        sounds++;
    }

    @Override
    public void onAnswered(AlertCause cause) {
        tell("answered " + cause);
    }

    @Override
    public void alert(AlertCause cause) {
        alerting = true;
        tell("alert " + cause);
    }
}
