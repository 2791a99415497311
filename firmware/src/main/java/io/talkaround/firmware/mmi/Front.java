package io.talkaround.firmware.mmi;

import io.talkaround.protocol.client.View;
import java.io.Closeable;
import java.nio.ByteBuffer;
import java.util.function.Supplier;

/** One way in and out of the MMI. */
public interface Front extends Closeable {
    /** The name of the thread that runs {@link #serve}. */
    String name();

    /** Passes on commands for as long as the radio runs. Each client gets an operator of its own. */
    void serve(Supplier<Operator> operators);

    /** Called on the events thread. Both arguments are reused; {@code json} ends with its line feed. */
    void show(MmiEvent event, ByteBuffer json);

    /** Called on the core thread after anything has happened. True asks for {@link #redraw}. */
    default boolean follow(View view) {
        return false;
    }

    /** Called on the events thread. */
    default void redraw() {}

    @Override
    void close();
}
