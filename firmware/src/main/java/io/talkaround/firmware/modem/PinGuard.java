package io.talkaround.firmware.modem;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.talkaround.firmware.cli.FileTrouble;
import io.talkaround.firmware.state.Disk;
import io.talkaround.firmware.state.DurableFile;
import io.talkaround.hal.HalException;
import io.talkaround.hal.cellular.CardKeeper;
import io.talkaround.hal.modem.Modem;
import io.talkaround.hal.modem.ModemRefusal;
import io.talkaround.hal.modem.Pin;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;

/**
 * Gives the SIM its PIN without ever blocking it. A try is stored before it is made, as "DIGEST TRIES": that PIN is not sent
 * again while the card has fewer tries than that. A refusal sets the number out of reach.
 */
public final class PinGuard implements CardKeeper {
    private static final int FORMAT = 1;
    private static final int UNTOUCHED = 3;
    private static final int NEVER = 99;

    private final @Nullable Pin pin;
    private final @Nullable DurableFile file;
    private final Consumer<String> fault;
    private List<String> tried = new ArrayList<>();

    public PinGuard(@Nullable Pin pin, @Nullable Disk disk, Consumer<String> fault) {
        this.pin = pin;
        this.file = disk == null ? null : new DurableFile(disk, "sim", FORMAT);
        this.fault = fault;
    }

    @Override
    public Optional<String> unlock(Modem modem) throws HalException, ModemRefusal {
        if (pin == null) return Optional.of("The SIM asks for its PIN. Add [sim] with pin = \"...\" to the codeplug.");
        try {
            return tryOnce(modem, pin);
        } catch (IOException trouble) {
            return Optional.of("The SIM's PIN is held back, as the stored file 'sim' cannot be used: "
                    + FileTrouble.cause(trouble) + ". Check the storage.");
        }
    }

    private Optional<String> tryOnce(Modem modem, Pin offered) throws HalException, ModemRefusal, IOException {
        if (file != null && tried.isEmpty()) tried = new ArrayList<>(file.load(fault));
        OptionalInt told = modem.pinTriesLeft();
        if (told.isEmpty()) {
            return Optional.of("The SIM's PIN is held back, as the modem does not say how many tries are left."
                    + " Set pin-tries in the board file, or switch the PIN off in a phone.");
        }
        int left = told.getAsInt();
        String digest = digest(offered);
        Optional<String> refused = Optional.of("The SIM has refused the codeplug's PIN, which will not be sent again."
                + " Correct [sim] in the codeplug.");
        for (int needed = left + 1; needed <= NEVER; needed++) {
            if (tried.contains(digest + " " + needed)) return refused;
        }
        // With nowhere to store a refusal, the card's own count is the only memory of it.
        if (left < (file == null ? UNTOUCHED : 2)) {
            return Optional.of(
                    "The SIM's PIN is held back, as the card has only " + left + (left == 1 ? " try" : " tries")
                            + " left. Enter the PIN once in a phone, and check [sim] in the codeplug.");
        }
        remember(digest + " " + left);
        if (!modem.enterPin(offered)) {
            remember(digest + " " + NEVER);
            return refused;
        }
        tried.clear();
        if (file != null) file.erase();
        return Optional.empty();
    }

    private void remember(String line) throws IOException {
        if (!tried.contains(line)) tried.add(line);
        if (file != null) file.save(tried);
    }

    /** Only to tell one PIN from another: so few digits cannot be hidden from whoever has the file. */
    private static String digest(Pin pin) {
        CRC32 crc = new CRC32();
        crc.update(pin.digits().getBytes(US_ASCII));
        return HexFormat.of().toHexDigits((int) crc.getValue());
    }
}
