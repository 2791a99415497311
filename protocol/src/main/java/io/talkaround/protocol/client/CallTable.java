package io.talkaround.protocol.client;

import io.talkaround.protocol.common.CallKind;
import io.talkaround.protocol.common.CallType;
import io.talkaround.protocol.common.Via;
import io.talkaround.protocol.config.Group;
import io.talkaround.protocol.host.Event;
import io.talkaround.protocol.media.floormessage.FloorCause;
import io.talkaround.protocol.media.speech.Talkpath;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Every call that the radio has, on either bearer, oldest first. Looking one up allocates nothing. */
public final class CallTable {
    /** Rows that are over stay until the next is added, so that a call may end while the table is gone through. */
    private final List<Call> rows = new ArrayList<>();

    public void add(Call call) {
        rows.removeIf(row -> row.phase() == Call.Phase.OVER);
        if (!rows.contains(call)) rows.add(call);
    }

    /** A copy. */
    public List<Call> list() {
        return rows.stream().filter(row -> row.phase() != Call.Phase.OVER).toList();
    }

    public @Nullable Call find(Via via, CallKind kind, String with) {
        for (int i = 0; i < rows.size(); i++) {
            Call row = rows.get(i);
            if (row.phase() != Call.Phase.OVER
                    && row.path().via() == via
                    && row.path().isCallOf(kind, with)) return row;
        }
        return null;
    }

    public @Nullable Call first(Predicate<Call> sought) {
        for (int i = 0; i < rows.size(); i++) {
            if (rows.get(i).phase() != Call.Phase.OVER && sought.test(rows.get(i))) return rows.get(i);
        }
        return null;
    }

    /** There is one at most, over both bearers. */
    public @Nullable Call privateCall() {
        return first(call -> call.path().kind() == CallKind.PRIVATE);
    }

    /** A call that only rings does not take the PTT button away from the group. */
    @Nullable
    Call answeredPrivateCall() {
        Call call = privateCall();
        return call != null && call.phase().isAnswered() ? call : null;
    }

    /** The group's call in which the user has the floor or waits for it. */
    @Nullable
    Talkpath floorOf(Group group) {
        for (int i = 0; i < rows.size(); i++) {
            Talkpath path = rows.get(i).path();
            if (path.isCallOf(CallKind.GROUP, group.name()) && path.access() != Talkpath.Access.NONE) return path;
        }
        return null;
    }

    /** True, and the user is told, if a press is denied for another user's broadcast (TS 24.380 7.2.3.2.9). */
    boolean deniesForBroadcast(Bearer bearer, Group group) {
        Call broadcast = find(bearer.via(), CallKind.BROADCAST, group.name());
        if (broadcast == null || !broadcast.isReceiving() || bearer.group(group).type() != CallType.BASIC) return false;
        broadcast.path().tell(Event.FLOOR_DENIED, null, FloorCause.DENY_RECEIVE_ONLY, null);
        return true;
    }
}
