package io.talkaround.firmware.board;

import io.talkaround.firmware.cli.Failure;
import java.util.List;

/** One part of a board, as its file describes it. */
public interface Fitting {
    /** Joins the part to a radio that is about to boot. Fails if the file names something that the board does not have. */
    void fit(Chassis radio) throws Failure;

    /** For {@code doctor}: tries the part for a few seconds at most, changing nothing that lasts. */
    List<Finding> examine();

    default boolean hasButtons() {
        return false;
    }
}
