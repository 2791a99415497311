package io.talkaround.hil.process;

import com.fasterxml.jackson.jr.ob.JSON;
import java.io.IOException;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Objects;

/** One event, and the {@link System#nanoTime} at which its line was read. */
public record RadioEvent(Map<String, Object> members, long receivedNs) {
    /** A line that has just been read. */
    public static RadioEvent parse(String line) {
        long nowNs = System.nanoTime();
        try {
            Map<String, Object> members = JSON.std.mapFrom(line);
            if (members != null) return new RadioEvent(members, nowNs);
        } catch (IOException notJson) {
            // Reported below.
        }
        return new RadioEvent(Map.of("event", "not-json", "line", line), nowNs);
    }

    public String name() {
        return text("event");
    }

    /** The member as text; empty if there is none. */
    public String text(String key) {
        return Objects.toString(members.get(key), "");
    }

    /** A number in one of the objects of a {@code status}, such as {@code counters}. */
    public long number(String object, String key) {
        if (members.get(object) instanceof Map<?, ?> map && map.get(key) instanceof Number number)
            return number.longValue();
        throw new NoSuchElementException("no " + object + "." + key + " in " + this);
    }

    public long growth(RadioEvent before, String object, String key) {
        return number(object, key) - before.number(object, key);
    }

    @Override
    public String toString() {
        return members.toString();
    }
}
