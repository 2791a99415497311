package io.talkaround.hal.battery;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.talkaround.hal.HalException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;

/** A sysfs file that holds the battery's voltage: a power supply's {@code voltage_now}, or an IIO channel. */
public record Voltmeter(Path file, int microvoltsPerUnit) {
    private static final int MAX_BYTES = 32;

    public int millivolts() throws HalException {
        try (InputStream in = Files.newInputStream(file)) {
            String text = new String(in.readNBytes(MAX_BYTES), US_ASCII).strip();
            if (!text.matches("-?\\d{1,10}(\\.\\d+)?")) throw unreadable("it holds no number");
            return (int) Math.rint(Double.parseDouble(text) * microvoltsPerUnit / 1000);
        } catch (NoSuchFileException absent) {
            throw unreadable("there is no such file");
        } catch (AccessDeniedException locked) {
            throw unreadable("permission denied");
        } catch (IOException trouble) {
            throw unreadable(String.valueOf(trouble.getMessage()));
        }
    }

    private HalException unreadable(String cause) {
        return new HalException("The battery's voltage cannot be read from " + file + ": " + cause
                + ". Check the gauge, and 'voltage' in the board file.");
    }
}
