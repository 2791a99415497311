package io.talkaround.firmware.codeplug;

import static io.talkaround.firmware.codeplug.CodeplugWriter.quote;

import io.talkaround.firmware.toml.Durations;
import io.talkaround.firmware.toml.Setting;
import io.talkaround.firmware.toml.Table;
import io.talkaround.protocol.config.PresenceRules;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** The tables by which a team looks after its members. Each is null, and off, unless the codeplug has it. */
public record Welfare(
        @Nullable PresenceRules presence,
        @Nullable SafetyRules safety,
        @Nullable CotSettings cot) {
    public static final Welfare NONE = new Welfare(null, null, null);

    static Welfare read(Table root, boolean mayAlert) {
        Setting presence = root.get("presence"), safety = root.get("safety"), cot = root.get("cot");
        if (safety.isGiven() && !mayAlert)
            safety.refuse("needs the alert, which [allow] or every group forbids. Allow it, or take this table out.");
        return new Welfare(
                presence.isGiven() ? presence(presence.table()) : null,
                safety.isGiven() ? SafetyRules.read(safety.table()) : null,
                cot.isGiven() ? CotSettings.read(cot.table()) : null);
    }

    private static PresenceRules presence(Table table) {
        PresenceRules defaults = PresenceRules.DEFAULTS;
        return new PresenceRules(
                table.get("every")
                        .duration(Duration.ofMillis(100), Duration.ofHours(1))
                        .orElse(defaults.every()),
                table.get("battery").flag().orElse(defaults.battery()),
                table.get("position").oneOf(PresenceRules.Sharing.class).orElse(defaults.position()));
    }

    String toToml() {
        return (presence == null ? "" : toToml(presence))
                + (safety == null ? "" : safety.toToml())
                + (cot == null ? "" : cot.toToml());
    }

    private static String toToml(PresenceRules presence) {
        return "\n[presence]\nevery = " + quote(Durations.format(presence.every())) + "\nbattery = "
                + presence.battery() + "\nposition = " + quote(Setting.wordFor(presence.position())) + "\n";
    }
}
