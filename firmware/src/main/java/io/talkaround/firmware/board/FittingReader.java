package io.talkaround.firmware.board;

import io.talkaround.firmware.toml.Table;
import java.util.Optional;

/** Reads one kind of part from a board file. Readers are services, so that this package need not know the parts. */
public interface FittingReader {
    /** Empty if the board has no such part. */
    Optional<Fitting> read(Table board);
}
