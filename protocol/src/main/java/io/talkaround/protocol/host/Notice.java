package io.talkaround.protocol.host;

import io.talkaround.protocol.common.CallKind;
import io.talkaround.protocol.common.CallType;
import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.common.Position;
import org.jspecify.annotations.Nullable;

/** One event for the user, and the call that it is about. Mutable, so that telling allocates nothing. */
public final class Notice {
    private Event event = Event.FAULT;
    private CallKind kind = CallKind.GROUP;
    private CallType type = CallType.BASIC;
    private String with = "";
    private @Nullable McpttId user;
    private int number;
    private @Nullable String text;
    private @Nullable Position position;

    public Notice set(Event event, CallKind kind, CallType type, String with) {
        this.event = event;
        this.kind = kind;
        this.type = type;
        this.with = with;
        position = null;
        return details(null, 0, null);
    }

    /** {@link Event} says what each means. */
    public Notice details(@Nullable McpttId user, int number, @Nullable String text) {
        this.user = user;
        this.number = number;
        this.text = text;
        return this;
    }

    /** Where the user of an alert is. */
    public Notice at(@Nullable Position where) {
        position = where;
        return this;
    }

    public @Nullable Position position() {
        return position;
    }

    public Notice copyOf(Notice other) {
        return set(other.event, other.kind, other.type, other.with)
                .details(other.user, other.number, other.text)
                .at(other.position);
    }

    public Event event() {
        return event;
    }

    public CallKind kind() {
        return kind;
    }

    public CallType type() {
        return type;
    }

    /** The group's name, or the peer's ID in a private call. */
    public String with() {
        return with;
    }

    public @Nullable McpttId user() {
        return user;
    }

    public int number() {
        return number;
    }

    public @Nullable String text() {
        return text;
    }
}
