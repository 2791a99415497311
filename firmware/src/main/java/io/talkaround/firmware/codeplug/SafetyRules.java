package io.talkaround.firmware.codeplug;

import static io.talkaround.firmware.codeplug.CodeplugWriter.quote;

import io.talkaround.firmware.toml.Durations;
import io.talkaround.firmware.toml.Setting;
import io.talkaround.firmware.toml.Table;
import io.talkaround.hal.motion.ManDown;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * The {@code [safety]} table. A time of zero is "off".
 *
 * @param manDown null to have it wherever the board has an accelerometer
 */
public record SafetyRules(
        Duration loneWorker,
        Duration warnFor,
        Duration openMicrophone,
        @Nullable Boolean manDown,
        ManDown.Limits signs) {
    private static final Duration SECOND = Duration.ofSeconds(1), SHORTEST = Duration.ofMillis(100);

    static SafetyRules read(Table table) {
        ManDown.Limits usual = ManDown.Limits.DEFAULTS;
        return new SafetyRules(
                timeOrOff(table.get("lone-worker"), SHORTEST, Duration.ofHours(24), Duration.ZERO),
                table.get("warn-for").duration(SHORTEST, Duration.ofMinutes(10)).orElse(Duration.ofSeconds(30)),
                timeOrOff(table.get("open-microphone"), SHORTEST, Duration.ofMinutes(5), Duration.ZERO),
                table.get("man-down").flag().orElse(null),
                new ManDown.Limits(
                        table.get("tilt").integer(20, 90).orElse(usual.tiltDegrees()),
                        timeOrOff(table.get("tilt-for"), SECOND, Duration.ofHours(1), usual.tiltFor()),
                        timeOrOff(table.get("still-for"), SECOND, Duration.ofHours(1), usual.stillFor()),
                        table.get("free-fall").flag().orElse(usual.fall())));
    }

    private static Duration timeOrOff(Setting setting, Duration least, Duration most, Duration fallback) {
        return setting.holds("off"::equalsIgnoreCase)
                ? Duration.ZERO
                : setting.duration(least, most).orElse(fallback);
    }

    String toToml() {
        return "\n[safety]\nlone-worker = " + write(loneWorker) + "\nwarn-for = " + write(warnFor)
                + "\nopen-microphone = "
                + write(openMicrophone)
                + (manDown == null
                        ? "\n# no man-down: it is on if the board has an accelerometer"
                        : "\nman-down = " + manDown)
                + "\ntilt = " + signs.tiltDegrees() + "\ntilt-for = " + write(signs.tiltFor()) + "\nstill-for = "
                + write(signs.stillFor()) + "\nfree-fall = " + signs.fall() + "\n";
    }

    private static String write(Duration time) {
        return quote(time.isZero() ? "off" : Durations.format(time));
    }
}
