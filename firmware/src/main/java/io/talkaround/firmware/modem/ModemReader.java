package io.talkaround.firmware.modem;

import io.talkaround.firmware.board.Fitting;
import io.talkaround.firmware.board.FittingReader;
import io.talkaround.firmware.toml.Table;
import java.util.Optional;

/** Finds {@code [modem]} in a board file. */
public final class ModemReader implements FittingReader {
    @Override
    public Optional<Fitting> read(Table root) {
        return ModemFitting.read(root.get("modem"));
    }
}
