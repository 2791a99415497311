package io.talkaround.hal.motion;

import io.talkaround.hal.HalException;
import io.talkaround.hal.gpio.Kernel;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The kernel's buffer of an accelerometer's samples (Documentation/iio/iio_devbuf.rst). It keeps every sample while the
 * reader sleeps, and where the chip has a FIFO its watermark lets the processor sleep too.
 */
final class IioBuffer {
    /** Enough to time a fall. */
    private static final double WANTED_HERTZ = 45;

    private static final double WATERMARK_SECONDS = 0.4, LENGTH_SECONDS = 10;
    private static final int SCANS_PER_READ = 128, MOST_READS = 64;
    private static final Pattern TYPE = Pattern.compile("([bl])e:([su])(\\d\\d?)/(8|16|32|64)>>(\\d\\d?)");

    /** How one axis lies in a scan. */
    private static final class Field {
        int index, at, octets, bits, shift;
        boolean bigEndian, signed;

        long in(ByteBuffer scans, int scanAt) {
            long word = 0;
            for (int i = 0; i < octets; i++)
                word = word << 8 | (scans.get(scanAt + at + (bigEndian ? i : octets - 1 - i)) & 0xFF);
            word <<= Long.SIZE - shift - bits;
            return signed ? word >> (Long.SIZE - bits) : word >>> (Long.SIZE - bits);
        }
    }

    private final IioDevice device;
    private final Kernel kernel;
    private final int fd;
    private final Field[] fields = {new Field(), new Field(), new Field()};
    private final double[] raw = new double[3];
    private final @Nullable String rateAttribute;
    private @Nullable String formerRate;
    private ByteBuffer scans = ByteBuffer.allocate(0);
    private int scanOctets;
    private double hertz;

    private IioBuffer(IioDevice device, Kernel kernel, int fd) {
        this.device = device;
        this.kernel = kernel;
        this.fd = fd;
        rateAttribute = device.shared('x', "sampling_frequency");
    }

    /** Only one program can have the node open, so it is opened before any setting is touched. */
    static IioBuffer open(IioDevice device, Path node, Kernel kernel) throws HalException {
        if (!device.has("scan_elements/in_accel_x_en"))
            throw new HalException("It has no buffer. Wire its interrupt and name that in the device tree.");
        int fd = kernel.openToRead(node.toString());
        if (fd == -Kernel.EBUSY)
            throw new HalException(
                    "Another program, such as a running radio or iio-sensor-proxy, has " + node + ". Stop it.");
        if (fd < 0)
            throw new HalException(node + " cannot be opened (error " + -fd
                    + "). Install the package's udev rules, and run the radio in the group talkaround.");
        IioBuffer buffer = new IioBuffer(device, kernel, fd);
        try {
            buffer.start();
            return buffer;
        } catch (HalException trouble) {
            buffer.close();
            throw trouble;
        }
    }

    double hertz() {
        return hertz;
    }

    private void start() throws HalException {
        device.write("buffer/enable", 0); // A crash leaves it on, and nothing can be set then.
        chooseRate();
        for (String element : IioDevice.list(device.folder().resolve("scan_elements"))) {
            if (element.endsWith("_en"))
                device.write("scan_elements/" + element, element.matches("in_accel_[xyz]_en") ? 1 : 0);
        }
        layOut();
        chooseTrigger();
        device.write("buffer/length", (int) Math.ceil(LENGTH_SECONDS * hertz));
        if (device.has("buffer/watermark"))
            device.write("buffer/watermark", Math.max(1, (int) (WATERMARK_SECONDS * hertz)));
        device.write("buffer/enable", 1);
    }

    /** The slowest on offer that is fast enough, else the fastest. An offer in brackets is a range, and is left alone. */
    private void chooseRate() throws HalException {
        if (rateAttribute == null)
            throw new HalException("Its driver gives no sampling frequency. Use another sensor.");
        String offerAttribute = device.shared('x', "sampling_frequency_available");
        String offer = offerAttribute == null ? null : device.read(offerAttribute);
        String best = "50";
        if (offer != null && !offer.startsWith("[")) {
            double bestHertz = 0;
            for (String each : offer.split("\\s+", -1)) {
                double rate = device.parse("the sampling frequencies", each);
                if (bestHertz < WANTED_HERTZ ? rate > bestHertz : rate >= WANTED_HERTZ && rate < bestHertz) {
                    best = each;
                    bestHertz = rate;
                }
            }
        }
        formerRate = device.read(rateAttribute);
        device.write(rateAttribute, best);
        hertz = device.number(rateAttribute);
        if (hertz < 10 || hertz > 2000)
            throw new HalException("It samples at " + hertz + " Hz, and 10 to 2000 are needed. Use another sensor.");
    }

    /** The axes stand in the order of their indices, each aligned to its size, and a scan to the largest. */
    private void layOut() throws HalException {
        for (int axis = 0; axis < 3; axis++) {
            String stem = "scan_elements/in_accel_" + (char) ('x' + axis);
            String text = String.valueOf(device.read(stem + "_type"));
            Matcher type = TYPE.matcher(text);
            Field field = fields[axis];
            if (type.matches()) {
                field.bigEndian = type.group(1).equals("b");
                field.signed = type.group(2).equals("s");
                field.bits = Integer.parseInt(type.group(3));
                field.octets = Integer.parseInt(type.group(4)) / 8;
                field.shift = Integer.parseInt(type.group(5));
            }
            if (field.bits == 0 || field.bits + field.shift > 8 * field.octets)
                throw new HalException(
                        "Its samples have the form '" + text + "', which is unknown. Use another sensor.");
            field.index = (int) device.number(stem + "_index");
        }
        int largest = 1;
        for (Field field : Arrays.stream(fields)
                .sorted(Comparator.comparingInt(each -> each.index))
                .toList()) {
            field.at = align(scanOctets, field.octets);
            scanOctets = field.at + field.octets;
            largest = Math.max(largest, field.octets);
        }
        scanOctets = align(scanOctets, largest);
        scans = ByteBuffer.allocate(SCANS_PER_READ * scanOctets);
    }

    private static int align(int at, int size) {
        return (at + size - 1) / size * size;
    }

    /** A driver with a FIFO uses it only without a trigger. Others need their own data-ready trigger. */
    private void chooseTrigger() throws HalException {
        if (!"".equals(device.read("trigger/current_trigger")) || device.has("buffer/hwfifo_watermark")) return;
        String name = device.read("name"), number = device.kernelName().replaceAll("\\D", "");
        for (String sibling : IioDevice.list(device.folder().resolve(".."))) {
            if (!sibling.startsWith("trigger")) continue;
            String trigger = String.valueOf(device.read("../" + sibling + "/name"));
            if (!(name + "-dev" + number).equals(trigger) && !(name + "-trigger").equals(trigger)) continue;
            device.write("trigger/current_trigger", trigger);
            return;
        }
        throw new HalException("It has no trigger. Wire its interrupt and name that in the device tree.");
    }

    /** Hands over all that waits, unscaled, and returns how many samples that was. It never blocks. */
    int drain(Accelerometer.Listener listener) throws HalException {
        int count = 0;
        for (int reads = 0; reads < MOST_READS; reads++) {
            int octets = kernel.read(fd, scans);
            if (octets == -Kernel.EAGAIN || octets == -Kernel.EINTR) break;
            if (octets < 0) throw device.unreadable("the buffer", "the kernel gives error " + -octets);
            for (int at = 0; at + scanOctets <= octets; at += scanOctets, count++) {
                for (int axis = 0; axis < 3; axis++) raw[axis] = (double) fields[axis].in(scans, at);
                listener.onSample(raw, 1 / hertz);
            }
            if (octets < scans.capacity()) break;
        }
        return count;
    }

    void close() {
        try {
            device.write("buffer/enable", 0);
            if (rateAttribute != null && formerRate != null) device.write(rateAttribute, formerRate);
        } catch (HalException gone) {
            // There is nothing left to put back.
        }
        kernel.close(fd);
    }
}
