package io.talkaround.firmware.modem;

import io.talkaround.firmware.board.Chassis;
import io.talkaround.firmware.board.Finding;
import io.talkaround.firmware.board.Fitting;
import io.talkaround.firmware.board.LinkSettings;
import io.talkaround.firmware.toml.Setting;
import io.talkaround.hal.HalException;
import io.talkaround.hal.cellular.DataPath;
import io.talkaround.hal.cellular.ModemDriver;
import io.talkaround.hal.cellular.ModemListener;
import io.talkaround.hal.cellular.ModemPorts;
import io.talkaround.hal.cellular.Sidelink;
import io.talkaround.hal.linux.Rivals;
import io.talkaround.hal.modem.Card;
import io.talkaround.hal.modem.Modem;
import io.talkaround.hal.modem.ModemRefusal;
import io.talkaround.hal.modem.ModemSettings;
import io.talkaround.hal.modem.ModemState;
import io.talkaround.hal.wire.Pulse;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/** The {@code [modem]} table. */
record ModemFitting(ModemSettings settings, Sidelink sidelink) implements Fitting {
    static Optional<Fitting> read(Setting setting) {
        if (!setting.isGiven()) return Optional.empty();
        ModemTable table = new ModemTable(setting.table());
        return Optional.of(new ModemFitting(table.settings(), table.sidelink()));
    }

    @Override
    public void fit(Chassis radio) {
        LinkSettings link = radio.link();
        ModemDriver driver = new ModemDriver(
                settings,
                new SidelinkCommands(radio.codeplug().profile().groups(), link::priorityOf, link::trafficClassOf)
                        .fill(sidelink),
                new PinGuard(radio.codeplug().simPin(), radio.disk(), radio::fault),
                new News(radio, DataPath.isImaginary(settings)));
        radio.addThread("modem", driver);
        radio.addNeed("the modem", () -> !driver.state().identity().isEmpty());
        radio.addStatus("modem", () -> status(driver.state()));
    }

    @Override
    public List<Finding> examine() {
        ModemState state = new ModemState(covered -> {});
        List<Finding> findings = new ArrayList<>();
        if (!examineRivals(findings)) {
            findings.add(Finding.untried("modem", "Trying it would disturb the program that has it."));
            return findings;
        }
        try (ModemPorts ports = new ModemPorts(settings, state, new Pulse())) {
            findings.add(new Finding("modem", true, ports.greet() + " answers."));
            Card card = ports.modem().card();
            findings.add(examineCard(card, ports.modem()));
            if (card == Card.READY) {
                ports.modem().refresh();
                findings.add(examineNetwork(state));
            }
            if (state.registration().isRegistered()) new BearerExam(settings, findings).take(ports, state);
            else findings.add(Finding.untried("bearer", "It needs the network, as do its interface, route and DNS."));
        } catch (HalException trouble) {
            findings.add(new Finding("modem", false, trouble.getMessage()));
        } catch (ModemRefusal refusal) {
            findings.add(new Finding("modem", false, refusal.getMessage() + ". Check the port, or restart the modem."));
        }
        return findings;
    }

    /** False if a port is in use. */
    private boolean examineRivals(List<Finding> findings) {
        Rivals rivals = new Rivals(Path.of("/"));
        boolean free = true;
        for (Path port : Stream.of(settings.qmi(), settings.at())
                .filter(Objects::nonNull)
                .toList()) {
            try {
                for (String holder : rivals.holding(port)) {
                    findings.add(new Finding(
                            "rivals",
                            false,
                            holder + " has " + port
                                    + " open. Stop it; if it is the radio, with 'systemctl stop talkaround'."));
                    free = false;
                }
                if (rivals.isOfferedToModemManager(port)) {
                    findings.add(
                            new Finding(
                                    "rivals",
                                    false,
                                    "ModemManager is running, and takes " + port + ". Put the board file in"
                                            + " /etc/talkaround/board.toml and reboot, or run 'systemctl mask --now ModemManager'."));
                    free = false;
                }
            } catch (IOException missing) {
                return free; // opening it tells
            }
        }
        if (free) {
            findings.add(
                    rivals.seesAll()
                            ? new Finding("rivals", true, "No other program has the modem's ports.")
                            : Finding.untried("rivals", "Only root sees whether other users have the modem's ports."));
        }
        return free;
    }

    private static Finding examineCard(Card card, Modem modem) throws HalException, ModemRefusal {
        return switch (card) {
            case READY -> new Finding("SIM", true, "It is ready.");
            case NEEDS_PIN -> {
                int left = modem.pinTriesLeft().orElse(-1);
                String mend = left < 0
                        ? "the modem does not tell the tries left. Set pin-tries in the board file."
                        : left < 2
                                ? "is on its last try. Enter the PIN once in a phone."
                                : "has " + left + " tries left.";
                yield new Finding("SIM", left >= 2, "It asks for the PIN in the codeplug's [sim], and " + mend);
            }
            case BLOCKED -> new Finding("SIM", false, "It is blocked. Unblock it with its PUK in a phone.");
            case ABSENT -> new Finding("SIM", false, "There is none. Put one in.");
            case STARTING, FAULTY ->
                new Finding("SIM", false, "It has not started. Try again; then clean or replace it.");
        };
    }

    private static Finding examineNetwork(ModemState state) {
        if (!state.registration().isRegistered()) {
            return new Finding(
                    "network",
                    false,
                    "The modem is not registered (" + Setting.wordFor(state.registration())
                            + "). Check the antenna, the coverage and the subscription.");
        }
        Integer rsrp = state.rsrpDbm();
        return new Finding(
                "network", true, "The modem is registered" + (rsrp == null ? "." : ", RSRP " + rsrp + " dBm."));
    }

    private static Map<String, ?> status(ModemState state) {
        Map<String, Object> status = new LinkedHashMap<>();
        status.put("identity", state.identity());
        status.put("sim", Setting.wordFor(state.card()));
        status.put("registration", Setting.wordFor(state.registration()));
        status.put("bearer", state.hasBearer());
        status.put("sidelink", state.hasSidelink());
        Optional.ofNullable(state.rsrpDbm()).ifPresent(dbm -> status.put("rsrp", dbm));
        status.put("ignored", state.ignored());
        return status;
    }

    /** A modem that has never carried a packet is not the way to the server, and nothing waits for it. */
    private static final class News implements ModemListener {
        private final Chassis radio;
        private boolean hasServed;

        /** A simulator with no interface stands for the way to the server, and is waited for until its first look. */
        private boolean isAwaited;

        News(Chassis radio, boolean isImaginary) {
            this.radio = radio;
            isAwaited = isImaginary;
        }

        @Override
        public void onCoverage(boolean covered) {
            hasServed |= covered;
            if (hasServed || isAwaited) radio.setCoverage(covered);
            radio.report("coverage", Map.of("covered", covered));
        }

        @Override
        public void onNoService() {
            if (isAwaited && !hasServed) radio.setCoverage(true);
            isAwaited = false;
        }

        @Override
        public void onFault(String message) {
            radio.fault(message);
        }

        @Override
        public void onRecovered(String message) {
            radio.recovered(message);
        }

        @Override
        public void onRecoveryStep(String step) {
            radio.report("modem-recovery", Map.of("step", step));
        }
    }
}
