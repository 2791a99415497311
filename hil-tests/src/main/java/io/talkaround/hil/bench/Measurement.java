package io.talkaround.hil.bench;

import io.talkaround.audio.AudioException;
import java.io.IOException;
import java.util.List;

/** One experiment, which has the machine to itself. */
interface Measurement {
    List<Figure> take(Workbench bench) throws IOException, AudioException, InterruptedException;
}
