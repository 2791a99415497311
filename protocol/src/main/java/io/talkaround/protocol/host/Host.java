package io.talkaround.protocol.host;

import io.talkaround.protocol.common.Octets;
import io.talkaround.protocol.common.Position;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/**
 * The radio, as the protocol sees it. Everything is called on the one thread that drives the protocol.
 *
 * @param user is shown each notice; the object is reused, so it copies what it keeps
 * @param utcSeconds the time of day, used only where a message carries it
 * @param location the User location element (TS 24.379 15.2.12), or null while there is no position
 * @param position the same place, for a caller that may not allocate
 */
public record Host(
        SpeechInput microphone,
        SpeechOutput speaker,
        Consumer<Notice> user,
        LongSupplier utcSeconds,
        RandomGenerator random,
        Supplier<@Nullable Octets> location,
        Supplier<@Nullable Position> position) {
    /** The position is read from the location each time, which allocates. */
    public Host(
            SpeechInput microphone,
            SpeechOutput speaker,
            Consumer<Notice> user,
            LongSupplier utcSeconds,
            RandomGenerator random,
            Supplier<@Nullable Octets> location) {
        this(microphone, speaker, user, utcSeconds, random, location, () -> {
            Octets element = location.get();
            return element == null ? null : Position.ofUserLocation(element).orElse(null);
        });
    }

    /** Never negative, as on the wire. */
    public long nowUtcSeconds() {
        return Math.max(0, utcSeconds.getAsLong());
    }
}
