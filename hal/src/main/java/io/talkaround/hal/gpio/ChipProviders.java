package io.talkaround.hal.gpio;

import com.pi4j.context.Context;
import com.pi4j.io.exception.IOException;
import com.pi4j.io.gpio.digital.DigitalConfig;
import com.pi4j.io.gpio.digital.DigitalInput;
import com.pi4j.io.gpio.digital.DigitalInputBase;
import com.pi4j.io.gpio.digital.DigitalInputConfig;
import com.pi4j.io.gpio.digital.DigitalInputProviderBase;
import com.pi4j.io.gpio.digital.DigitalOutput;
import com.pi4j.io.gpio.digital.DigitalOutputBase;
import com.pi4j.io.gpio.digital.DigitalOutputConfig;
import com.pi4j.io.gpio.digital.DigitalOutputProviderBase;
import com.pi4j.io.gpio.digital.DigitalState;
import io.talkaround.hal.HalException;

/**
 * Pi4J providers for one chip, where an address is a line's offset. Pi4J's own run only on a Raspberry Pi, poll with a
 * thread for each input, and delay a press by the debounce time. These have no thread, and do not call Pi4J's
 * listeners, whose events are allocated and lack the edge's time.
 */
final class ChipProviders {
    private ChipProviders() {}

    static final class Inputs extends DigitalInputProviderBase {
        private final Kernel kernel;
        private final int chip;

        Inputs(Kernel kernel, int chip) {
            super("gpiochip-input", "gpiochip input");
            this.kernel = kernel;
            this.chip = chip;
        }

        @Override
        public ChipInput create(DigitalInputConfig config) {
            int bias =
                    switch (config.pull()) {
                        case PULL_UP -> Uapi.PULL_UP;
                        case PULL_DOWN -> Uapi.PULL_DOWN;
                        case OFF -> 0;
                    };
            int flags = Uapi.INPUT | Uapi.BOTH_EDGES | bias | polarity(config);
            ChipInput input = new ChipInput(this, config, new Line(kernel, chip, config.address(), flags));
            context.registry().add(input);
            return input;
        }
    }

    static final class Outputs extends DigitalOutputProviderBase {
        private final Kernel kernel;
        private final int chip;

        Outputs(Kernel kernel, int chip) {
            super("gpiochip-output", "gpiochip output");
            this.kernel = kernel;
            this.chip = chip;
        }

        @Override
        public ChipOutput create(DigitalOutputConfig config) {
            Line line = new Line(kernel, chip, config.address(), Uapi.OUTPUT | polarity(config));
            ChipOutput output = new ChipOutput(this, config, line);
            context.registry().add(output);
            return output;
        }
    }

    static final class ChipInput extends DigitalInputBase implements Input {
        private final Line line;

        ChipInput(Inputs provider, DigitalInputConfig config, Line line) {
            super(provider, config);
            this.line = line;
        }

        @Override
        public DigitalState state() {
            return line.isActive() == (config.onState() == DigitalState.HIGH) ? DigitalState.HIGH : DigitalState.LOW;
        }

        @Override
        public int fd() {
            return line.fd();
        }

        @Override
        public boolean isActive() throws HalException {
            try {
                return isOn();
            } catch (IOException trouble) {
                throw failed(trouble);
            }
        }

        @Override
        public void readEdges(Edges to) throws HalException {
            try {
                line.readEdges(to);
            } catch (IOException trouble) {
                throw failed(trouble);
            }
        }

        @Override
        public DigitalInput shutdown(Context context) {
            line.close();
            return super.shutdown(context);
        }
    }

    static final class ChipOutput extends DigitalOutputBase implements Output {
        private final Line line;

        ChipOutput(Outputs provider, DigitalOutputConfig config, Line line) {
            super(provider, config);
            this.line = line;
        }

        @Override
        public DigitalOutput state(DigitalState wanted) {
            line.set(wanted == config.onState());
            state = wanted;
            return this;
        }

        @Override
        public void set(boolean active) throws HalException {
            try {
                if (active) on();
                else off();
            } catch (IOException trouble) {
                throw failed(trouble);
            }
        }

        @Override
        public DigitalOutput shutdown(Context context) {
            try {
                off(); // a released line may keep its level
            } catch (IOException gone) {
                state = DigitalState.UNKNOWN;
            }
            line.close();
            return super.shutdown(context);
        }
    }

    private static int polarity(DigitalConfig<?> config) {
        return config.onState() == DigitalState.LOW ? Uapi.ACTIVE_LOW : 0;
    }

    private static HalException failed(IOException trouble) {
        return new HalException(String.valueOf(trouble.getMessage()), trouble);
    }
}
