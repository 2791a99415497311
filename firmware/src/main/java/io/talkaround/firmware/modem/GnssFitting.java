package io.talkaround.firmware.modem;

import static java.util.Objects.requireNonNull;

import io.talkaround.firmware.board.Chassis;
import io.talkaround.firmware.board.Finding;
import io.talkaround.firmware.board.Fitting;
import io.talkaround.firmware.toml.Setting;
import io.talkaround.firmware.toml.Table;
import io.talkaround.hal.Fix;
import io.talkaround.hal.HalException;
import io.talkaround.hal.cellular.Complaint;
import io.talkaround.hal.gnss.GnssDriver;
import io.talkaround.hal.gnss.Rmc;
import io.talkaround.hal.wire.Lines;
import io.talkaround.hal.wire.Pulse;
import io.talkaround.hal.wire.SerialWire;
import io.talkaround.hal.wire.Wire;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;

/** The {@code [gnss]} table: a modem's NMEA port, or a receiver of its own. */
record GnssFitting(Path port, int baud) implements Fitting {
    private static final long LISTEN_MS = 3000;

    static Optional<Fitting> read(Setting setting) {
        if (!setting.isGiven()) return Optional.empty();
        Table table = setting.table();
        int baud = ModemTable.baud(table, 9600);
        return ModemTable.device(table.get("port").required("port = \"/dev/serial/by-id/...\""))
                .map(port -> new GnssFitting(port, baud));
    }

    @Override
    public void fit(Chassis radio) {
        AtomicReference<Map<String, ?>> last = new AtomicReference<>(Map.of());
        Complaint wrongDate = new Complaint(radio::fault, radio::recovered);
        Consumer<Rmc> onFix = fix -> {
            Instant utc = fix.utc();
            if (utc == null) {
                wrongDate.raise("GNSS gives a date that cannot be right, so only its position is used."
                        + " Update the receiver's firmware.");
            } else {
                radio.setUtc(utc);
                wrongDate.clear("GNSS gives a good date again.");
            }
            Instant at = utc == null ? Instant.now() : utc;
            radio.setPosition(new Fix(fix.latitude(), fix.longitude(), at));
            last.set(Map.of("latitude", fix.latitude(), "longitude", fix.longitude(), "at", at));
        };
        AtomicBoolean isThere = new AtomicBoolean(true);
        Consumer<String> onLost = cause -> isThere.set(false), onBack = news -> isThere.set(true);
        GnssDriver driver = new GnssDriver(
                port, baud, onFix, new Complaint(onLost.andThen(radio::fault), onBack.andThen(radio::recovered)));
        radio.addNeed("the GNSS receiver", isThere::get);
        radio.addThread("gnss", driver);
        radio.addStatus("gnss", () -> {
            Map<String, Object> status = new TreeMap<>(requireNonNull(last.get()));
            status.put("damaged", driver.damaged());
            return status;
        });
    }

    @Override
    public List<Finding> examine() {
        try (Wire wire = new SerialWire(port, baud, new Pulse())) {
            Lines lines = new Lines(wire);
            long deadlineMs = Pulse.nowMs() + LISTEN_MS;
            while (Pulse.nowMs() < deadlineMs) {
                String line = lines.next(deadlineMs);
                if (line == null || !line.startsWith("RMC,", 3) || !Rmc.isSentence(line)) continue;
                return List.of(new Finding(
                        "GNSS", true, Rmc.parse(line) == null ? "It speaks, with no fix yet." : "It has a fix."));
            }
            return List.of(new Finding(
                    "GNSS",
                    false,
                    port + " sends no RMC sentence. Check the baud rate. A modem's"
                            + " receiver is off until the radio has once sent the modem's setup."));
        } catch (HalException trouble) {
            return List.of(new Finding("GNSS", false, trouble.getMessage()));
        }
    }
}
