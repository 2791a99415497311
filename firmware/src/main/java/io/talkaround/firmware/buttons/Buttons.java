package io.talkaround.firmware.buttons;

import io.talkaround.firmware.board.Amplifier;
import io.talkaround.firmware.board.Chassis;
import io.talkaround.firmware.board.Finding;
import io.talkaround.firmware.board.Fitting;
import io.talkaround.firmware.board.FittingReader;
import io.talkaround.firmware.cli.Failure;
import io.talkaround.firmware.toml.Setting;
import io.talkaround.firmware.toml.Table;
import io.talkaround.hal.HalException;
import io.talkaround.hal.gpio.Chip;
import io.talkaround.hal.gpio.Kernel;
import io.talkaround.hal.gpio.Pin;
import io.talkaround.hal.input.Code;
import io.talkaround.hal.input.DeviceName;
import io.talkaround.hal.panel.Inspection;
import io.talkaround.hal.panel.Mapping;
import io.talkaround.hal.panel.Panel;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Joins the panel to the radio. Pi4J is not loaded before a chip is opened. */
public final class Buttons implements Fitting, Amplifier {
    private final GpioTable table;
    private final boolean hasGpio;
    private final List<Mapping> inputs;
    private final Kernel kernel;

    Buttons(Table board, Kernel kernel) {
        Setting gpio = board.get("gpio");
        this.table = new GpioTable(gpio.table());
        this.hasGpio = gpio.isGiven();
        this.inputs = InputTable.readAll(board.get("input"));
        this.kernel = kernel;
    }

    public static final class Reader implements FittingReader {
        @Override
        public Optional<Fitting> read(Table board) {
            Setting gpio = board.get("gpio"), input = board.get("input");
            return gpio.isGiven() || input.isGiven()
                    ? Optional.of(new Buttons(board, Kernel.linux()))
                    : Optional.empty();
        }
    }

    @Override
    public void fit(Chassis radio) throws Failure {
        Panel panel = new Panel(kernel, table.wiring, inputs, new PanelUser(radio));
        try {
            panel.open();
        } catch (HalException refusal) {
            throw Failure.badInput(refusal.getMessage());
        }
        radio.addThread("buttons", panel);
        radio.addLamps(panel::setLamp);
        radio.addStatus("buttons", panel::status);
        if (table.wiring.amplifier() != null)
            radio.wrapSpeaker(speaker -> new AmplifiedSpeaker(speaker, panel, table.amplifierWake));
    }

    @Override
    public boolean hasButtons() {
        return true;
    }

    @Override
    public <T> T whileOn(Supplier<T> job) {
        Pin pin = table.wiring.amplifier();
        if (pin == null) return job.get();
        try (Chip chip = Chip.open(kernel, pin.chip())) {
            chip.output(pin).set(true);
            return job.get();
        } catch (HalException toldByExamine) {
            return job.get();
        }
    }

    @Override
    public List<Finding> examine() {
        List<Finding> findings = new ArrayList<>(hasGpio ? examineLines() : List.of());
        for (Mapping input : inputs) findings.addAll(examineInput(input));
        return findings;
    }

    private List<Finding> examineInput(Mapping input) {
        Inspection seen = Inspection.of(kernel, input);
        if (!seen.troubles().isEmpty())
            return seen.troubles().stream()
                    .map(text -> new Finding("input", false, text))
                    .toList();
        String codes = Stream.concat(input.keys().values().stream(), Stream.ofNullable(input.selector()))
                .map(Code::name)
                .collect(Collectors.joining(", "));
        Finding there = new Finding(
                "input",
                true,
                input.device() + " opens and has " + codes + ", and no key is down. "
                        + (seen.grabbed() ? "" : "Other programs get its keys too, unless grab = true. ")
                        + DeviceName.listAll(kernel));
        if (!seen.claimsLetters()) return List.of(there);
        return List.of(
                there,
                Finding.untried(
                        "input",
                        input.device() + " claims a whole keyboard's keys. Press its buttons under evtest, to see that"
                                + " they send " + codes + "."));
    }

    private List<Finding> examineLines() {
        try {
            List<String> pressed = Panel.examine(kernel, table.wiring);
            if (!pressed.isEmpty())
                return pressed.stream()
                        .map(text -> new Finding("gpio", false, text))
                        .toList();
            String lines = table.pins.stream().map(Pin::describe).collect(Collectors.joining(", "));
            return List.of(
                    new Finding("gpio", true, "Every line is there and free, and no button is down: " + lines + "."));
        } catch (HalException refusal) {
            return List.of(new Finding("gpio", false, refusal.getMessage()));
        }
    }
}
