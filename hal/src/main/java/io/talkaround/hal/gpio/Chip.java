package io.talkaround.hal.gpio;

import com.pi4j.Pi4J;
import com.pi4j.context.Context;
import com.pi4j.io.exception.IOException;
import com.pi4j.io.gpio.digital.DigitalInput;
import com.pi4j.io.gpio.digital.DigitalOutput;
import com.pi4j.io.gpio.digital.DigitalState;
import com.pi4j.io.gpio.digital.PullResistance;
import io.talkaround.hal.HalException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** An open GPIO chip. It is found by label and its lines by name, because a new kernel may renumber both. */
public final class Chip implements AutoCloseable {
    private static final int NAMES_SHOWN = 64;

    private final Kernel kernel;
    private final int fd;
    private final String label;
    private final List<String> names = new ArrayList<>();
    private final Map<Integer, String> users = new HashMap<>();
    private final ByteBuffer info = Uapi.struct(Uapi.CHIP_INFO_BYTES);
    private final ChipProviders.Inputs inputs;
    private final ChipProviders.Outputs outputs;
    private final Context pi4j;

    private Chip(Kernel kernel, int fd, String label, int lines) throws HalException {
        this.kernel = kernel;
        this.fd = fd;
        this.label = label;
        for (int offset = 0; offset < lines; offset++) {
            ByteBuffer line = Uapi.struct(Uapi.LINE_INFO_BYTES).putInt(Uapi.LINE_OFFSET_AT, offset);
            int result = kernel.ioctl(fd, Uapi.GET_LINE_INFO, line);
            if (result < 0) {
                kernel.close(fd);
                throw new HalException("The GPIO chip '" + label + "' does not list its lines: " + cause(result)
                        + ". Linux 5.10 or later is needed.");
            }
            names.add(Uapi.name(line, Uapi.LINE_NAME_AT));
            users.put(offset, Uapi.name(line, Uapi.LINE_CONSUMER_AT));
        }
        inputs = new ChipProviders.Inputs(kernel, fd);
        outputs = new ChipProviders.Outputs(kernel, fd);
        pi4j = Pi4J.newContextBuilder().noAutoDetect().add(inputs, outputs).build();
    }

    public static Chip open(Kernel kernel, String label) throws HalException {
        List<String> others = new ArrayList<>();
        List<String> matches = new ArrayList<>();
        Set<String> seen = new HashSet<>();
        String closed = "";
        int found = -1, lines = 0;
        for (String path : kernel.chipPaths()) {
            ByteBuffer info = Uapi.struct(Uapi.CHIP_INFO_BYTES);
            int fd = kernel.open(path);
            int result = fd < 0 ? fd : kernel.ioctl(fd, Uapi.GET_CHIP_INFO, info);
            String its = Uapi.name(info, Uapi.CHIP_LABEL_AT);
            if (result < 0) {
                closed = " " + path + " cannot be opened: " + cause(result) + "."
                        + (result == -Kernel.EACCES ? " Add the radio's user to the group that owns it." : "");
            } else if (!seen.add(Uapi.name(info, Uapi.CHIP_NAME_AT))) {
                // The kernel's own name gives away a link or a second node, such as Raspberry Pi OS's gpiochip4.
            } else if (!its.equalsIgnoreCase(label)) {
                others.add("'" + its + "'");
            } else {
                matches.add(path);
                if (found < 0) {
                    found = fd;
                    lines = info.getInt(Uapi.CHIP_LINES_AT);
                }
            }
            if (fd >= 0 && fd != found) kernel.close(fd);
        }
        if (matches.size() == 1) return new Chip(kernel, found, label, lines);
        if (found >= 0) {
            kernel.close(found);
            throw new HalException(String.join(" and ", matches) + " share the label '" + label
                    + "', so the radio cannot tell which is meant. Remove one, or give it another label.");
        }
        String advice = others.isEmpty()
                ? " This machine shows none: check the board file, and that the chip's driver is loaded."
                : " Correct the board file; this machine has " + String.join(", ", others) + ".";
        throw new HalException("There is no GPIO chip labelled '" + label + "'."
                + (others.isEmpty() && !closed.isEmpty() ? "" : advice) + closed);
    }

    /** Fails unless each pin is a free line of its own. It touches none. */
    public void check(List<Pin> pins) throws HalException {
        Map<Integer, Pin> taken = new HashMap<>();
        for (Pin pin : pins) {
            int offset = offsetOf(pin);
            Pin first = taken.put(offset, pin);
            if (first != null) {
                throw new HalException(first.describe() + " and " + pin.describe() + " are the same line of '" + label
                        + "'. Give each its own.");
            }
            String user = users.getOrDefault(offset, "");
            if (!user.isEmpty()) {
                throw new HalException("The line for " + pin.describe() + " is in use by '" + user
                        + "'. Stop that program or driver, or choose another line.");
            }
        }
    }

    public Input input(Pin pin) throws HalException {
        PullResistance pull =
                switch (pin.bias()) {
                    case PULL_UP -> PullResistance.PULL_UP;
                    case PULL_DOWN -> PullResistance.PULL_DOWN;
                    case NONE -> PullResistance.OFF;
                };
        try {
            return inputs.create(DigitalInput.newConfigBuilder(pi4j)
                    .id(pin.role())
                    .address(offsetOf(pin))
                    .onState(onState(pin))
                    .pull(pull)
                    .build());
        } catch (IOException trouble) {
            throw refused(pin, "an input with interrupts", trouble);
        }
    }

    public Output output(Pin pin) throws HalException {
        try {
            return outputs.create(DigitalOutput.newConfigBuilder(pi4j)
                    .id(pin.role())
                    .address(offsetOf(pin))
                    .onState(onState(pin))
                    .build());
        } catch (IOException trouble) {
            throw refused(pin, "an output", trouble);
        }
    }

    /** Fails if the chip has gone. */
    public void probe() throws HalException {
        int result = kernel.ioctl(fd, Uapi.GET_CHIP_INFO, info);
        if (result < 0) throw new HalException(cause(result));
    }

    /** Switches its outputs off and frees its lines. */
    @Override
    public void close() {
        pi4j.shutdown();
        kernel.close(fd);
    }

    private int offsetOf(Pin pin) throws HalException {
        int[] named = IntStream.range(0, names.size())
                .filter(offset -> names.get(offset).equalsIgnoreCase(pin.line()))
                .toArray();
        if (named.length == 1) return named[0];
        int renamed = named.length == 0 ? PiHeader.offsetOf(pin.line(), label, names) : -1;
        if (renamed >= 0) return renamed;
        if (named.length == 0 && pin.line().matches("\\d{1,5}") && Integer.parseInt(pin.line()) < names.size())
            return Integer.parseInt(pin.line());
        String known = names.stream()
                .filter(name -> !name.isEmpty())
                .limit(NAMES_SHOWN)
                .collect(Collectors.joining(", "));
        throw new HalException("The GPIO chip '" + label + "' has " + (named.length == 0 ? "no line" : "several lines")
                + " named '" + pin.line() + "', which " + pin.role() + " asks for. "
                + (known.isEmpty() || named.length > 1
                        ? "Give the line's offset, from \"0\" to \"" + (names.size() - 1) + "\"."
                        : "Use one of: " + known + "."));
    }

    private static DigitalState onState(Pin pin) {
        return pin.activeLow() ? DigitalState.LOW : DigitalState.HIGH;
    }

    private static HalException refused(Pin pin, String use, IOException trouble) {
        return new HalException(
                "The line for " + pin.describe() + " cannot be " + use + ": " + trouble.getMessage()
                        + ". Choose another line.",
                trouble);
    }

    static String cause(int result) {
        return switch (-result) {
            case Kernel.EACCES -> "permission denied";
            case Kernel.EBUSY -> "it is in use";
            case Kernel.ENODEV -> "the device has gone";
            default -> "the kernel reports error " + -result;
        };
    }
}
