package io.talkaround.hil.steptable;

import io.talkaround.hil.result.Arrow;
import io.talkaround.hil.rig.BrokenRig;
import java.util.List;

/** The device and its other side, for one run of one case. A new kind of case brings a bench with its own verbs. */
public interface Bench extends AutoCloseable {
    Finding perform(String step, Row row) throws Mismatch, BrokenRig;

    List<String> parties();

    List<Arrow> trace();

    /** The version that the device has reported. */
    String firmware();

    /** Stops all that the bench has started. */
    @Override
    void close();
}
