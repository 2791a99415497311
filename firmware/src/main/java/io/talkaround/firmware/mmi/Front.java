package io.talkaround.firmware.mmi;

import java.io.Closeable;
import java.nio.ByteBuffer;

/** One way in and out of the MMI. */
public interface Front extends Closeable {
    /** The name of the thread that runs {@link #serve}. */
    String name();

    /** Passes on commands for as long as the radio runs. */
    void serve(Operator operator);

    /** Called on the events thread. Both arguments are reused; {@code json} ends with its line feed. */
    void show(MmiEvent event, ByteBuffer json);

    @Override
    void close();
}
