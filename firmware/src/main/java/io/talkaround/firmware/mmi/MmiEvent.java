package io.talkaround.firmware.mmi;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** One event, in a reused slot, so that the core reports without allocating. */
public final class MmiEvent {
    private static final int MAX_MEMBERS = 24;

    private final String[] keys = new String[MAX_MEMBERS];
    private final @Nullable Object[] values = new Object[MAX_MEMBERS];
    private final long[] numbers = new long[MAX_MEMBERS];
    private String name = "";
    private int size;
    private @Nullable CountDownLatch precondition;

    MmiEvent start(String event, long t) {
        Arrays.fill(values, null);
        name = event;
        size = 0;
        precondition = null;
        return with("t", t);
    }

    /** A map, list or boolean is written as such, anything else as its text. It must not change later. Null is left out. */
    public MmiEvent with(String key, @Nullable Object value) {
        if (value == null) return this;
        keys[size] = key;
        values[size++] = value;
        return this;
    }

    public MmiEvent with(String key, long number) {
        keys[size] = key;
        numbers[size++] = number;
        return this;
    }

    public MmiEvent withAll(Map<String, ?> members) {
        members.forEach(this::with);
        return this;
    }

    /** Holds the event back, for a second at most, until what it reports is on disk. */
    public MmiEvent after(CountDownLatch stored) {
        precondition = stored;
        return this;
    }

    public String name() {
        return name;
    }

    /** The member as text; empty if there is none. */
    public String text(String key) {
        for (int i = 0; i < size; i++) {
            if (keys[i].equals(key)) return values[i] == null ? Long.toString(numbers[i]) : String.valueOf(values[i]);
        }
        return "";
    }

    /** A copy of the members as text, in order. Those of a member that is a map stand in its place. */
    public Map<String, String> texts() {
        Map<String, String> texts = new LinkedHashMap<>();
        for (int i = 0; i < size; i++) {
            if (values[i] instanceof Map<?, ?> map)
                map.forEach((key, value) -> texts.put(String.valueOf(key), String.valueOf(value)));
            else texts.put(keys[i], text(keys[i]));
        }
        return texts;
    }

    @SuppressWarnings("CheckReturnValue") // a slow disk delays the event and no more
    void awaitPrecondition() throws InterruptedException {
        if (precondition != null) precondition.await(1, TimeUnit.SECONDS);
    }

    void writeTo(JsonGenerator json) throws IOException {
        json.writeStartObject();
        json.writeStringField("event", name);
        for (int i = 0; i < size; i++) {
            json.writeFieldName(keys[i]);
            Object value = values[i];
            if (value == null) json.writeNumber(numbers[i]);
            else write(value, json);
        }
        json.writeEndObject();
    }

    private static void write(Object value, JsonGenerator json) throws IOException {
        if (value instanceof Map<?, ?> map) {
            json.writeStartObject();
            for (Map.Entry<?, ?> member : map.entrySet()) {
                json.writeFieldName(member.getKey().toString());
                write(member.getValue(), json);
            }
            json.writeEndObject();
        } else if (value instanceof List<?> list) {
            json.writeStartArray();
            for (Object element : list) write(element, json);
            json.writeEndArray();
        } else if (value instanceof Boolean || value instanceof Number) {
            json.writeObject(value);
        } else {
            json.writeString(value.toString());
        }
    }
}
