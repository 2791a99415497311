package io.talkaround.hal.motion;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.talkaround.hal.HalException;
import java.io.File;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The folder of one device in sysfs, as the kernel's Documentation/ABI/testing/sysfs-bus-iio describes it. */
record IioDevice(Path folder) {
    private static final int PAGE = 4096;

    /** By its path, or by its name or label among the accelerometers on that bus. Its number may change at each boot. */
    static IioDevice find(Path bus, String wanted) throws HalException {
        if (wanted.startsWith("/")) {
            IioDevice device = new IioDevice(Path.of(wanted));
            if (device.isAccelerometer()) return device;
            throw new HalException("The accelerometer is missing: " + wanted
                    + " has no in_accel_x_raw. Check the sensor, and 'device' in the board file.");
        }
        List<String> others = new ArrayList<>();
        for (String entry : list(bus)) {
            IioDevice device = new IioDevice(bus.resolve(entry));
            if (!device.isAccelerometer()) continue;
            String name = device.read("name");
            if (wanted.equalsIgnoreCase(name) || wanted.equalsIgnoreCase(device.read("label"))) return device;
            others.add(name == null ? entry : name);
        }
        throw new HalException("The accelerometer is missing: none is named " + wanted + ". "
                + (others.isEmpty()
                        ? "Check its wiring, and that the device tree has it."
                        : "Set 'device' in the board file to one of: " + String.join(", ", others) + "."));
    }

    static List<String> list(Path folder) {
        String[] names = new File(folder.toString()).list();
        return names == null ? List.of() : Stream.of(names).sorted().toList();
    }

    private boolean isAccelerometer() {
        return has("in_accel_x_raw");
    }

    /** Such as "iio:device0", also if the folder is a link of another name. */
    String kernelName() throws HalException {
        try {
            return String.valueOf(folder.toRealPath().getFileName());
        } catch (IOException gone) {
            throw unreadable("its folder", "it has gone");
        }
    }

    boolean has(String attribute) {
        return Files.exists(folder.resolve(attribute));
    }

    /** Null if the device has no such attribute. */
    @Nullable
    String read(String attribute) throws HalException {
        if (!has(attribute)) return null;
        try (InputStream in = new FileInputStream(folder.resolve(attribute).toFile())) {
            return new String(in.readNBytes(PAGE), US_ASCII).strip();
        } catch (IOException trouble) {
            throw unreadable(attribute, String.valueOf(trouble.getMessage()));
        }
    }

    double number(String attribute) throws HalException {
        return parse(attribute, read(attribute));
    }

    double parse(String attribute, @Nullable String text) throws HalException {
        if (text == null) throw unreadable(attribute, "it has gone");
        if (!text.strip().matches("-?\\d{1,12}(\\.\\d{1,12})?")) throw unreadable(attribute, "it holds no number");
        return Double.parseDouble(text);
    }

    /** A driver may keep an attribute for each axis, for all axes, or for all of its channels. */
    @Nullable
    String shared(char axis, String property) {
        for (String prefix : List.of("in_accel_" + axis + "_", "in_accel_", "in_", "")) {
            if (has(prefix + property)) return prefix + property;
        }
        return null;
    }

    void write(String attribute, Object value) throws HalException {
        try {
            Files.writeString(
                    folder.resolve(attribute),
                    value + "\n",
                    StandardOpenOption.WRITE,
                    StandardOpenOption.TRUNCATE_EXISTING);
        } catch (AccessDeniedException locked) {
            throw new HalException("This user may not write " + folder.resolve(attribute)
                    + ". Install the package's udev rules, and run the radio in the group talkaround.");
        } catch (IOException trouble) {
            throw new HalException(attribute + " cannot be set to " + value + ": " + trouble.getMessage()
                    + ". Check that the sensor's interrupt is wired and in the device tree.");
        }
    }

    HalException unreadable(String what, String cause) {
        return new HalException("The accelerometer has failed: " + what + " in " + folder + " cannot be read, as "
                + cause + ". Check the sensor's wiring.");
    }
}
