package io.talkaround.protocol.onnetwork.service;

import static java.util.Objects.requireNonNull;

import io.talkaround.protocol.common.CallKind;
import io.talkaround.protocol.common.CallType;
import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.common.Via;
import io.talkaround.protocol.config.Group;
import io.talkaround.protocol.host.Event;
import io.talkaround.protocol.host.Tally;
import io.talkaround.protocol.onnetwork.body.Presence;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The groups that the radio asks for, and what the server says of each (TS 24.379 9.2.1.2, 9.2.1.3). Each PUBLISH lists them
 * all, so what a dispatcher has changed is kept here, or the next one would undo it.
 */
final class Affiliations {
    private static final String AFFILIATING = "affiliating", LEAVING = "deaffiliating", REFUSED = "not affiliated";
    private static final int MAX_STRANGE_GROUPS = 64;

    private final Uplink uplink;
    private final List<Group> groups;
    private final Consumer<Group> onChange;

    private final Map<McpttId, String> statuses = new HashMap<>();

    /** Taken away. It outlasts a loss of service, which is no reason to undo a dispatcher's work. */
    private final Set<McpttId> left = new HashSet<>();

    /** Asked for again, with no answer yet. */
    private final Set<McpttId> returning = new HashSet<>();

    /** Given by the server, and not in the codeplug. */
    private final Set<String> strange = new LinkedHashSet<>();

    /** The groups of the last NOTIFY; null before the first. */
    private @Nullable Set<String> listed;

    Affiliations(Uplink uplink, Consumer<Group> onChange) {
        this.uplink = uplink;
        this.onChange = onChange;
        groups = uplink.policy.profile().groups();
    }

    boolean hasLeft(Group group) {
        return left.contains(group.id());
    }

    List<String> wanted() {
        return Stream.concat(own().map(McpttId::toString), strange.stream()).toList();
    }

    private Stream<McpttId> own() {
        return groups.stream().map(Group::id).filter(id -> !left.contains(id));
    }

    /** Whether the server has answered for every group. */
    boolean isSettled() {
        return own().allMatch(id -> !statuses.getOrDefault(id, AFFILIATING).equals(AFFILIATING));
    }

    boolean areAllRefused() {
        return own().findAny().isPresent() && own().allMatch(id -> REFUSED.equals(statuses.get(id)));
    }

    @Nullable
    String status(Group group) {
        return hasLeft(group) ? "deaffiliated" : statuses.get(group.id());
    }

    void onLost() {
        statuses.clear();
        strange.clear();
        listed = null;
    }

    void join(Group group) {
        if (!left.remove(group.id()) && !REFUSED.equals(statuses.get(group.id()))) return;
        statuses.remove(group.id());
        returning.add(group.id());
    }

    void leave(Group group) {
        if (!left.add(group.id())) return;
        statuses.remove(group.id());
        returning.remove(group.id());
        tell(Event.DEAFFILIATED, group);
    }

    void leaveStrange(String id) {
        strange.remove(id);
    }

    /** Gives up the groups that were asked for again. Returns whether there were any. */
    boolean stopAsking() {
        List<Group> asked =
                groups.stream().filter(group -> returning.contains(group.id())).toList();
        asked.forEach(this::leave);
        return !asked.isEmpty();
    }

    /**
     * Only a NOTIFY that {@code answers} the latest PUBLISH can find a group missing that the server never gave. One that
     * lists nothing takes the groups away only if it {@code goesOn} from the last: a server that has restarted lists nothing too.
     */
    void onNotify(Presence presence, boolean answers, boolean goesOn, boolean inService) {
        Set<String> before = listed;
        Set<String> now = new HashSet<>(presence.statuses().keySet());
        now.removeIf(id -> LEAVING.equals(presence.statuses().get(id)));
        listed = now;
        boolean meant = !presence.ofOthers() && (goesOn || !presence.statuses().isEmpty());
        List<String> refused = new ArrayList<>();
        for (Group group : groups) {
            String id = group.id().toString();
            if (before != null && !before.contains(id) && now.contains(id) && (inService || hasLeft(group)))
                join(group);
            if (hasLeft(group)) continue;
            if (now.contains(id))
                onListed(group, requireNonNull(presence.statuses().get(id)));
            else if (isNewlyRefused(group, answers, meant)) refused.add(group.name());
        }
        if (!refused.isEmpty()) {

            uplink.notices.fault("The server has not affiliated this user to " + String.join(", ", refused)
                    + ". Calls there will not be heard.");
        }
        strange.retainAll(now);
        if (before != null && inService) keepStrange(now, before);
    }

    private void onListed(Group group, String status) {
        statuses.put(group.id(), status);
        if (!status.equals(AFFILIATING) && returning.remove(group.id())) tell(Event.AFFILIATED, group);
    }

    private boolean isNewlyRefused(Group group, boolean answers, boolean meant) {
        String before = statuses.get(group.id());
        if (REFUSED.equals(before) || (before == null && !answers)) return false;
        if (returning.contains(group.id()) || (meant && before != null && !before.equals(AFFILIATING))) {
            leave(group);
            return false;
        }
        statuses.put(group.id(), REFUSED);
        return true;
    }

    private void keepStrange(Set<String> now, Set<String> before) {
        Set<String> fresh = new TreeSet<>(now);
        fresh.removeAll(before);
        groups.forEach(group -> fresh.remove(group.id().toString()));
        int known = strange.size();
        for (String id : fresh) {
            boolean fits = strange.size() < MAX_STRANGE_GROUPS && !id.isEmpty() && id.length() <= McpttId.MAX_OCTETS;
            if (uplink.tally.admits(fits, Tally.Of.OVER_LIMIT)) strange.add(id);
        }
        if (strange.size() > known)
            uplink.notices.fault("The server has added a group that this radio lacks: "
                    + String.join(", ", strange.stream().skip(known).limit(3).toList())
                    + ". Its calls will not be heard until the codeplug has it.");
    }

    private void tell(Event event, Group group) {
        uplink.notices.tell(uplink.notices.begin(event, Via.NETWORK, CallKind.GROUP, CallType.BASIC, group.name()));
        onChange.accept(group);
    }
}
