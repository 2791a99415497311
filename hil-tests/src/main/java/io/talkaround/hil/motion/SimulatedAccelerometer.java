package io.talkaround.hil.motion;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** An IIO accelerometer as its driver shows it: a folder of attributes, and a named pipe for the device node. */
public final class SimulatedAccelerometer implements AutoCloseable {
    /** Each differs from the others as its driver in Linux does. */
    public enum Chip {
        /** A FIFO and no trigger. */
        LSM6DSL("lsm6dsl_accel", "le:s16/16>>0", "0.000598205", "12.500000 26.000000 52.000000 104.000000", null),
        /** Big-endian, with a gyroscope in the same scan. It is mounted on its side here. */
        MPU6050("mpu6050", "be:s16/16>>0", "0.000598", "10 20 50 100 200 500", "mpu6050-dev1"),
        /** Left-justified, with a scale for each axis. */
        LIS3DH("lis3dh", "le:s12/16>>4", "0.009806", "1 10 25 50 100 200 400 1600", "lis3dh-trigger"),
        /** With no interrupt wired, and so no buffer. */
        ADXL345("adxl345", null, "0.038300", "12.5 25 50 100 200", null);

        public final String kernelName;
        private final @Nullable String type;
        private final String scale;
        private final String rates;
        private final @Nullable String trigger;

        Chip(String kernelName, @Nullable String type, String scale, String rates, @Nullable String trigger) {
            this.kernelName = kernelName;
            this.type = type;
            this.scale = scale;
            this.rates = rates;
            this.trigger = trigger;
        }
    }

    private static final double NOISE_G = 0.008;
    private static final List<String> AXES = List.of("x", "y", "z");

    public final Path bus;
    public final Path folder;
    public final Path node;

    private final Chip chip;
    private final RandomAccessFile pipe;
    private final Random noise = new Random(1);
    private Trace trace = Trace.WALKING;
    private double seconds;
    private double sampled;
    private volatile boolean closed;

    public SimulatedAccelerometer(Path under, Chip chip) throws IOException, InterruptedException {
        this.chip = chip;
        bus = under.resolve("iio");
        folder = bus.resolve("iio:device1");
        node = under.resolve("iio-node");
        put("../iio:device0/name", "ads1015");
        put("name", chip.kernelName);
        put("sampling_frequency", chip.rates.split(" ", -1)[0]);
        put("sampling_frequency_available", chip.rates);
        if (chip != Chip.LIS3DH) put("in_accel_scale", chip.scale);
        if (chip == Chip.MPU6050) put("in_accel_mount_matrix", "0, 0, 1; -1, 0, 0; 0, -1, 0");
        for (String axis : AXES) {
            put("in_accel_" + axis + "_raw", 0);
            if (chip == Chip.LIS3DH) put("in_accel_" + axis + "_scale", chip.scale);
            if (chip.type != null) addElement("in_accel_" + axis, AXES.indexOf(axis), chip.type, 0);
        }
        if (chip.type != null) {
            for (String setting : List.of("enable", "length", "watermark")) put("buffer/" + setting, 0);
            addElement("in_timestamp", 7, "le:s64/64>>0", 1); // as another program may have left it
        }
        if (chip == Chip.MPU6050) addElement("in_anglvel_x", 4, "be:s16/16>>0", 1);
        if (chip.trigger != null) {
            put("trigger/current_trigger", "");
            put("../trigger0/name", "sysfstrig0");
            put("../trigger1/name", chip.trigger);
        }
        if (new ProcessBuilder("mkfifo", node.toString()).start().waitFor() != 0)
            throw new IOException("No named pipe can be made at " + node + ".");
        pipe = new RandomAccessFile(node.toFile(), "rw");
        advance(0);
    }

    private void addElement(String channel, int index, String type, int enabled) throws IOException {
        put("scan_elements/" + channel + "_index", index);
        put("scan_elements/" + channel + "_type", type);
        put("scan_elements/" + channel + "_en", enabled);
    }

    /** The table of a board file. */
    public String table() {
        return "[accelerometer]\ndevice = '" + folder + "'\nnode = '" + node + "'\n";
    }

    /** A reader never finds it half written. */
    public void put(String attribute, Object value) throws IOException {
        Path file = folder.resolve(attribute).normalize();
        Files.createDirectories(file.resolveSibling("."));
        Files.move(Files.writeString(bus.resolveSibling("next"), value + "\n"), file, StandardCopyOption.ATOMIC_MOVE);
    }

    public String get(String attribute) throws IOException {
        Path file = folder.resolve(attribute);
        return Files.exists(file) ? Files.readString(file).strip() : "";
    }

    /** From its start. */
    public synchronized void play(Trace next) {
        trace = next;
        seconds = sampled = 0;
    }

    /** Lets that much time pass. Samples come only while the buffer is set up as the kernel demands. */
    public synchronized void advance(double by) throws IOException {
        seconds += by;
        String rate = get("sampling_frequency");
        boolean triggered = chip.trigger == null || chip.trigger.equals(get("trigger/current_trigger"));
        if (!get("buffer/enable").equals("1")
                || !triggered
                || !List.of(chip.rates.split(" ", -1)).contains(rate)) {
            int[] counts = counts(seconds);
            for (int axis = 0; axis < 3; axis++) put("in_accel_" + AXES.get(axis) + "_raw", counts[axis]);
            sampled = seconds;
            return;
        }
        boolean[] enabled = new boolean[3];
        for (int axis = 0; axis < 3; axis++) enabled[axis] = isEnabled("in_accel_" + AXES.get(axis));
        boolean gyroscope = isEnabled("in_anglvel_x"), timestamp = isEnabled("in_timestamp");
        ByteBuffer scan =
                ByteBuffer.allocate(16).order(chip == Chip.MPU6050 ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
        for (double period = 1 / Double.parseDouble(rate); sampled + period <= seconds; sampled += period) {
            int[] counts = counts(sampled);
            scan.clear();
            for (int axis = 0; axis < 3; axis++) {
                if (enabled[axis]) scan.putShort((short) (counts[axis] << (chip == Chip.LIS3DH ? 4 : 0)));
            }
            if (gyroscope) scan.putShort((short) 0);
            if (timestamp) scan.position(8).putLong((long) (sampled * 1e9));
            byte[] octets = new byte[scan.position()];
            scan.flip().get(octets);
            pipe.write(octets);
        }
    }

    private boolean isEnabled(String channel) throws IOException {
        return get("scan_elements/" + channel + "_en").equals("1");
    }

    /** Each chip is at its range of 2 g, which a step or an impact may pass. */
    private int[] counts(double at) {
        double[] board = trace.at(at);
        double[] g = chip == Chip.MPU6050 ? new double[] {-board[1], -board[2], board[0]} : board;
        int[] counts = new int[3];
        for (int axis = 0; axis < 3; axis++) {
            double felt = Math.max(-1.99, Math.min(1.99, g[axis] + NOISE_G * noise.nextGaussian()));
            counts[axis] = (int) Math.round(felt * 9.80665 / Double.parseDouble(chip.scale));
        }
        return counts;
    }

    /** Goes on in real time, on a thread of its own, until it is closed. */
    public void start() {
        Thread thread = new Thread(
                () -> {
                    try {
                        for (long lastNs = System.nanoTime(); !closed; ) {
                            TimeUnit.MILLISECONDS.sleep(200);
                            long nowNs = System.nanoTime();
                            synchronized (this) {
                                if (!closed) advance((nowNs - lastNs) / 1e9);
                            }
                            lastNs = nowNs;
                        }
                    } catch (IOException | InterruptedException gone) {
                        // The radio will report a sensor that has gone silent.
                    }
                },
                "accelerometer");
        thread.setDaemon(true);
        thread.start();
    }

    @Override
    public void close() throws IOException {
        closed = true;
        pipe.close();
    }
}
