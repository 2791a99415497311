package io.talkaround.firmware.board;

import java.util.function.Supplier;

/** A {@link Fitting} that may have to be switched on before the speaker is heard. */
public interface Amplifier {
    /** For {@code doctor}. If it cannot be switched on the job is done all the same, and its own findings say why. */
    <T> T whileOn(Supplier<T> job);
}
