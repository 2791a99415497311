package io.talkaround.protocol.host;

import static java.util.Objects.requireNonNull;

import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;

/** Counts what the protocol drops or ignores. */
public final class Tally {
    public enum Of {
        MALFORMED_CALL_CONTROL,
        MALFORMED_FLOOR_CONTROL,
        MALFORMED_SPEECH,
        /** Well formed, but for another group or user. */
        MISDIRECTED_CALL_CONTROL,
        /** A message for which the state of its machine has no procedure, or that a pinned radio does not want. */
        IGNORED_CALL_CONTROL,
        /** Likewise a floor message, a press, a release or an expiry; also a floor message outside a call. */
        IGNORED_FLOOR_CONTROL,
        UNUSABLE_SDP,
        MALFORMED_XML,
        /** Its signature or encryption is false, or missing where it is required. */
        UNTRUSTED_XML,
        /** Speech or floor control of a protected call that is clear, forged or under an unknown key. */
        UNAUTHENTIC_MEDIA,
        REPLAYED_MEDIA,
        /** The radio's own packets, left unsent for lack of a key. */
        UNKEYED_MEDIA,
        /** Speech outside a call, or from a radio that does not have the floor. */
        DISCARDED_SPEECH,
        /** Of that, what was kept, and played once its call or its floor was known. */
        RECOVERED_SPEECH,
        /** Speech that is not played: another call is heard, or the user is talking. */
        UNPLAYED_SPEECH,
        /** Captured frames that had no floor to go to. */
        UNSENT_FRAMES,
        /** Captured frames that waited too long for the floor. */
        TALK_BUFFER_OVERFLOWS,
        /** Frames that a gateway has passed on. */
        RELAYED_FRAMES,
        /** Those that it has not: too late, a copy, a second talker's, or refused by the far side. */
        UNRELAYED_FRAMES,
        /** Alerts, calls and messages beyond the number or the rate that the radio takes. */
        OVER_LIMIT
    }

    private final Map<Of, AtomicLong> counts = new EnumMap<>(Of.class);

    public Tally() {
        for (Of what : Of.values()) counts.put(what, new AtomicLong());
    }

    public void count(Of what) {
        requireNonNull(counts.get(what)).incrementAndGet();
    }

    /** Returns {@code wanted}, and counts the input if it is not. */
    public boolean admits(boolean wanted, Of otherwise) {
        if (!wanted) count(otherwise);
        return wanted;
    }

    /** By names such as {@code malformed-speech}. */
    public Map<String, Long> counts() {
        Map<String, Long> named = new LinkedHashMap<>();
        counts.forEach((what, count) -> named.put(nameOf(what), count.get()));
        return named;
    }

    public static String nameOf(Enum<?> counter) {
        return counter.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
