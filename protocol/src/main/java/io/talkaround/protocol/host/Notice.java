package io.talkaround.protocol.host;

import io.talkaround.protocol.common.CallKind;
import io.talkaround.protocol.common.CallType;
import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.common.Position;
import io.talkaround.protocol.common.Via;
import org.jspecify.annotations.Nullable;

/** One event for the user, and the call that it is about. Mutable, so that telling allocates nothing. */
public final class Notice {
    private Event event = Event.FAULT;
    private Via via = Via.DIRECT;
    private CallKind kind = CallKind.GROUP;
    private CallType type = CallType.BASIC;
    private String with = "";
    private @Nullable McpttId user;
    private int number;
    private @Nullable String text;
    private @Nullable Position position;
    private boolean broadcast;
    private boolean isProtected;

    public Notice set(Event event, CallKind kind, CallType type, String with) {
        this.event = event;
        this.kind = kind;
        this.type = type;
        this.with = with;
        position = null;
        broadcast = false;
        isProtected = false;
        return details(null, 0, null);
    }

    /** {@link Event} says what each means. */
    public Notice details(@Nullable McpttId user, int number, @Nullable String text) {
        this.user = user;
        this.number = number;
        this.text = text;
        return this;
    }

    public Notice by(Via way) {
        via = way;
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

    public Notice asBroadcast(boolean marked) {
        broadcast = marked;
        return this;
    }

    /** Whether the server has marked this news of the floor as that of a broadcast, whatever the call began as. */
    public boolean isBroadcast() {
        return broadcast;
    }

    public Notice asProtected(boolean encrypted) {
        isProtected = encrypted;
        return this;
    }

    /** Whether the call's speech is encrypted. */
    public boolean isProtected() {
        return isProtected;
    }

    public Notice copyOf(Notice other) {
        return set(other.event, other.kind, other.type, other.with)
                .details(other.user, other.number, other.text)
                .at(other.position)
                .asBroadcast(other.broadcast)
                .asProtected(other.isProtected)
                .by(other.via);
    }

    public Event event() {
        return event;
    }

    public Via via() {
        return via;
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

    /** The methods below say what it means in each event. */
    public int number() {
        return number;
    }

    public @Nullable String text() {
        return text;
    }

    /** Whether this is an incoming call that waits to be accepted. */
    public boolean awaitsUser() {
        return event == Event.CALL_INCOMING && number == 1;
    }

    /** Whether this is a request to join a group, and not to leave it. */
    public boolean asksToJoin() {
        return event == Event.AFFILIATION_REQUEST && number == 1;
    }

    /** Whether this is an offer of the floor that has been told before. */
    public boolean isRepeat() {
        return event == Event.FLOOR_OFFERED && number == 1;
    }

    /** Whether the user named has the own ID, but is at another radio. */
    public boolean isTwin() {
        return (event == Event.ALERT || event == Event.ALERT_CANCELLED || event == Event.CALL_TYPE)
                && number == Event.TWIN;
    }

    public boolean isMultiTalker() {
        return (event == Event.FLOOR_TAKEN || event == Event.TALKER_RELEASED) && number == Event.MULTI_TALKER;
    }

    public boolean isDualFloor() {
        return event == Event.FLOOR_TAKEN && number == Event.DUAL_FLOOR;
    }

    /** Of a denial or a revocation (TS 24.380 8.2.6.2, 8.2.10.2), else 0. */
    public int cause() {
        return event == Event.FLOOR_DENIED || event == Event.FLOOR_REVOKED ? number : 0;
    }

    public int queuePosition() {
        return event == Event.FLOOR_QUEUED ? number : 0;
    }

    public int sipStatus() {
        return event == Event.REFUSED ? number : 0;
    }
}
