package io.talkaround.hal.wire;

import io.talkaround.hal.HalException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;

/** What both kinds of wire say about their device file. */
final class DevicePath {
    private DevicePath() {}

    /** Follows the stable link afresh, as the device may have come back under another number. */
    static String resolve(Path path) throws HalException {
        try {
            if (!Files.readAttributes(path, BasicFileAttributes.class).isOther()) {
                throw new HalException(path + " is not a device. Correct the board file.");
            }
            return path.toRealPath().toString();
        } catch (IOException missing) {
            throw new HalException(
                    path + " is missing. Check the device's power and cable, and the board file.", missing);
        }
    }

    static HalException willNotOpen(Path path) {
        return new HalException(path + " will not open. Give the radio's user access to it (group dialout), and stop"
                + " whatever else uses it, such as ModemManager.");
    }

    static HalException gone(Path path) {
        return new HalException(path + " has gone away. If it does not return, check the device's power and cable.");
    }
}
