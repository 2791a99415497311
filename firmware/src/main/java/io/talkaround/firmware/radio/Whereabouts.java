package io.talkaround.firmware.radio;

import io.talkaround.hal.Fix;
import io.talkaround.protocol.common.AlertCause;
import io.talkaround.protocol.common.Charge;
import io.talkaround.protocol.common.Octets;
import io.talkaround.protocol.common.Position;
import io.talkaround.protocol.offnetwork.presence.Standing;
import java.time.Instant;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The time of day and the position, from the best source so far. No timer runs on this clock. */
final class Whereabouts {
    private static final long UNTRUSTED = Long.MIN_VALUE;

    /** UTC less the monotonic clock, so that a step of the system's clock changes nothing once the time is known. */
    private volatile long offsetMs = UNTRUSTED;

    private volatile @Nullable Fix fix;
    private volatile @Nullable Position position;

    void setUtc(Instant now) {
        offsetMs = now.toEpochMilli() - System.nanoTime() / 1_000_000;
    }

    void setPosition(Fix latest) {
        fix = latest;
        position = new Position(latest.latitude(), latest.longitude());
    }

    /** Allocates nothing. */
    @Nullable
    Position position() {
        return position;
    }

    @Nullable
    Fix fix() {
        return fix;
    }

    long utcSeconds() {
        long offset = offsetMs;
        return (offset == UNTRUSTED ? System.currentTimeMillis() : offset + System.nanoTime() / 1_000_000) / 1000;
    }

    /** The last position that was known, however old: indoors it is all that a rescuer has. */
    @Nullable
    Octets userLocation() {
        Fix last = fix;
        return last == null ? null : new Position(last.latitude(), last.longitude()).toUserLocation(last.at());
    }

    Standing standing(Charge battery, @Nullable AlertCause distress) {
        Fix last = fix;
        if (last == null) return new Standing(battery, null, 0, distress);
        long age = Math.max(0, utcSeconds() - last.at().getEpochSecond());
        return new Standing(battery, new Position(last.latitude(), last.longitude()), age, distress);
    }

    Map<String, ?> status() {
        return Map.of("utc", Instant.ofEpochSecond(utcSeconds()), "source", offsetMs == UNTRUSTED ? "system" : "gnss");
    }
}
