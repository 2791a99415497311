package io.talkaround.firmware.buttons;

import io.talkaround.firmware.board.Chassis;
import io.talkaround.firmware.board.Finding;
import io.talkaround.firmware.board.Fitting;
import io.talkaround.firmware.board.FittingReader;
import io.talkaround.firmware.cli.Failure;
import io.talkaround.firmware.toml.Setting;
import io.talkaround.firmware.toml.Table;
import io.talkaround.hal.HalException;
import io.talkaround.hal.gpio.Kernel;
import io.talkaround.hal.gpio.Pin;
import io.talkaround.hal.panel.Panel;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/** Joins the panel to the radio. Pi4J is not loaded before a chip is opened. */
public final class Buttons implements Fitting {
    private final GpioTable table;
    private final Kernel kernel;

    Buttons(Table gpio, Kernel kernel) {
        this.table = new GpioTable(gpio);
        this.kernel = kernel;
    }

    public static final class Reader implements FittingReader {
        @Override
        public Optional<Fitting> read(Table board) {
            Setting gpio = board.get("gpio");
            return gpio.isGiven() ? Optional.of(new Buttons(gpio.table(), Kernel.linux())) : Optional.empty();
        }
    }

    @Override
    public void fit(Chassis radio) throws Failure {
        Panel panel = new Panel(kernel, table.wiring, new PanelUser(radio));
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
    public List<Finding> examine() {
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
