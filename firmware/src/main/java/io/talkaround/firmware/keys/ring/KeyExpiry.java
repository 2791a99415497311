package io.talkaround.firmware.keys.ring;

import io.talkaround.protocol.config.Group;
import io.talkaround.protocol.config.Profile;
import io.talkaround.protocol.security.keys.Domain;
import io.talkaround.protocol.security.keys.HeldKeys;
import io.talkaround.protocol.security.keys.TrafficKey;
import io.talkaround.protocol.time.Timer;
import io.talkaround.protocol.time.Timers;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import java.util.function.Supplier;

/** Warns while there is still time to bring new keys: at the start, and then once a day. */
public final class KeyExpiry {
    private static final Duration NOTICE = Duration.ofDays(30), AGAIN_AFTER = Duration.ofDays(1);
    /** The clock may be set long after the start. */
    private static final Duration LOOK_EVERY = Duration.ofHours(1);

    /** The first of the keys in use to run out, with none to follow it. */
    public record Warning(String of, Instant until, boolean past) {
        public String message() {
            return "The " + of + (past ? " ran out at " : " will run out at ") + until
                    + ". Install a new team bundle, or issue keys again.";
        }
    }

    private final Profile profile;
    private final Supplier<HeldKeys> keys;
    private final LongSupplier utcSeconds;
    private final Consumer<Warning> warn;
    private final Timer look;

    public KeyExpiry(
            Profile profile, Supplier<HeldKeys> keys, LongSupplier utcSeconds, Timers timers, Consumer<Warning> warn) {
        this.profile = profile;
        this.keys = keys;
        this.utcSeconds = utcSeconds;
        this.warn = warn;
        look = timers.timer("key expiry", LOOK_EVERY, this::check);
    }

    public void check() {
        Optional<Warning> due = of(profile, keys.get(), utcSeconds.getAsLong());
        due.ifPresent(warn);
        look.startFor((due.isPresent() ? AGAIN_AFTER : LOOK_EVERY).toNanos());
    }

    public static Optional<Warning> of(Profile profile, HeldKeys keys, long now) {
        long first = profile.privateCalls().srtp() ? endOfIdentity(profile, keys) : Long.MAX_VALUE;
        String name = "keys for private calls";
        for (Group group : profile.groups()) {
            long end = keys.groupKeys(group.id()).stream()
                    .filter(key -> group.srtp() && !key.isRevoked())
                    .mapToLong(KeyExpiry::endOf)
                    .max()
                    .orElse(Long.MAX_VALUE);
            if (end < first) name = "key of group " + group.name();
            first = Math.min(first, end);
        }
        return first > now + NOTICE.toSeconds()
                ? Optional.empty()
                : Optional.of(new Warning(name, Instant.ofEpochSecond(first), first <= now));
    }

    private static long endOf(TrafficKey key) {
        return key.expiry() == 0 ? Long.MAX_VALUE : key.expiry();
    }

    private static long endOfIdentity(Profile profile, HeldKeys keys) {
        Domain domain = keys.domain();
        if (domain == null) return Long.MAX_VALUE;
        long last = keys.identities().stream()
                .filter(set -> set.uri().equals(profile.user().id().toString()))
                .mapToLong(set -> domain.startOf(set.period() + 1))
                .max()
                .orElse(Long.MAX_VALUE);
        return domain.validTo() == 0 ? last : Math.min(last, domain.validTo());
    }
}
