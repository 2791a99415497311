package io.talkaround.hal.motion;

import io.talkaround.hal.HalException;
import io.talkaround.hal.gpio.Kernel;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * A Linux IIO accelerometer, in units of g along the board's axes. It is read through the kernel's buffer. Where that
 * cannot be had it is asked for single values, too seldom to show a fall. For one thread.
 */
public final class Accelerometer implements AutoCloseable {
    public static final Path BUS = Path.of("/sys/bus/iio/devices");

    private static final double GRAVITY = 9.80665;
    /** The second is out of step with any gait. */
    private static final long BUFFERED_MS = 1000, SINGLE_MS = 730;
    /** Longer than any watermark takes to fill. */
    private static final int SILENT_READS = 3;

    /**
     * Where the sensor is.
     *
     * @param device its name or label on the bus, or the path of its folder
     * @param node null for the one in /dev
     */
    public record Place(Path bus, String device, @Nullable Path node) {}

    public interface Listener {
        /** The array is used again. {@code seconds} is the time since the sample before. */
        void onSample(double[] axes, double seconds);
    }

    private final IioDevice device;
    private final Listener listener;
    private final Listener scaling = this::onRaw;
    private final double[] scale = new double[3], offset = new double[3], g = new double[3];
    private final double[] mount = {1, 0, 0, 0, 1, 0, 0, 0, 1};
    private @Nullable IioBuffer buffer;
    private @Nullable String unbuffered;
    private boolean hasFlowed;
    private int silentReads;

    public Accelerometer(Place place, Kernel kernel, Listener listener) throws HalException {
        this.listener = listener;
        device = IioDevice.find(place.bus(), place.device());
        for (int axis = 0; axis < 3; axis++) {
            String scaleAttribute = device.shared((char) ('x' + axis), "scale");
            String offsetAttribute = device.shared((char) ('x' + axis), "offset");
            scale[axis] = device.number(scaleAttribute == null ? "in_accel_scale" : scaleAttribute) / GRAVITY;
            offset[axis] = offsetAttribute == null ? 0 : device.number(offsetAttribute);
        }
        readMount();
        Path node = place.node() == null ? Path.of("/dev", device.kernelName()) : place.node();
        try {
            buffer = IioBuffer.open(device, node, kernel);
        } catch (HalException trouble) {
            unbuffered = trouble.getMessage();
        }
    }

    /** Three rows, each of which gives one of the board's axes from the chip's. */
    private void readMount() throws HalException {
        String attribute = device.shared('x', "mount_matrix");
        if (attribute == null) return;
        String[] cells = String.valueOf(device.read(attribute)).split("[,;]", -1);
        if (cells.length != mount.length) throw device.unreadable(attribute, "it has no nine numbers");
        for (int i = 0; i < mount.length; i++) mount[i] = device.parse(attribute, cells[i]);
    }

    /** Sentences that say why there is no buffer, and the mend. Null if there is one. */
    public @Nullable String whyUnbuffered() {
        return unbuffered;
    }

    public double hertz() {
        return buffer == null ? 1000.0 / SINGLE_MS : buffer.hertz();
    }

    /** How long to leave between calls of {@link #read}. */
    public long pauseMs() {
        return buffer == null ? SINGLE_MS : BUFFERED_MS;
    }

    /** Hands the listener what has been measured since the last call, and returns whether there was anything. */
    public boolean read() throws HalException {
        if (buffer == null) {
            double[] raw = {
                device.number("in_accel_x_raw"), device.number("in_accel_y_raw"), device.number("in_accel_z_raw")
            };
            onRaw(raw, SINGLE_MS / 1000.0);
            return true;
        }
        silentReads = buffer.drain(scaling) == 0 ? silentReads + 1 : 0;
        hasFlowed |= silentReads == 0;
        if (silentReads == SILENT_READS) {
            if (hasFlowed) throw device.unreadable("the buffer", "no more samples come");
            close();
            unbuffered = "Its buffer stays empty. Check the wire of its interrupt.";
        }
        return silentReads == 0;
    }

    private void onRaw(double[] raw, double seconds) {
        for (int row = 0; row < 3; row++) {
            g[row] = 0;
            for (int axis = 0; axis < 3; axis++)
                g[row] += mount[3 * row + axis] * (raw[axis] + offset[axis]) * scale[axis];
        }
        listener.onSample(g, seconds);
    }

    @Override
    public void close() {
        if (buffer != null) buffer.close();
        buffer = null;
    }
}
