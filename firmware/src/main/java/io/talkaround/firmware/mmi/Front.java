package io.talkaround.firmware.mmi;

import io.talkaround.hal.Fix;
import io.talkaround.protocol.client.View;
import java.io.Closeable;
import java.nio.ByteBuffer;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One way in and out of the MMI. */
public interface Front extends Closeable {
    /** The name of the thread that runs {@link #serve}. */
    String name();

    /** Passes on commands for as long as the radio runs. Each client gets an operator of its own. */
    void serve(Supplier<Operator> operators);

    /** Called on the events thread. Both arguments are reused; {@code json} ends with its line feed. */
    void show(MmiEvent event, ByteBuffer json);

    /** Called once, before all else. Any thread may ask the two. */
    default void locate(Supplier<@Nullable Fix> position, LongSupplier utcSeconds) {}

    /**
     * Called on the core thread after anything has happened. True asks for {@link #redraw}.
     *
     * @param news whether there has been an event since the last call
     */
    default boolean follow(View view, boolean news) {
        return false;
    }

    /** Whether it needs {@link #redraw} every second. */
    default boolean hasClock() {
        return false;
    }

    /** Called on the events thread, once it has shown the events that wait. */
    default void redraw() {}

    @Override
    void close();
}
