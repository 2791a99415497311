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
import io.talkaround.protocol.time.Timer;
import java.time.Duration;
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

    /** A server that drops every group twice in this time has not forgotten them: it means it. */
    private static final Duration FORGETS_ONCE_IN = Duration.ofMinutes(10);

    private final Uplink uplink;
    private final List<Group> groups;
    private final Consumer<Group> onChange;
    private final Timer forgotLately;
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
        forgotLately = uplink.timers.timer("affiliation forgotten", FORGETS_ONCE_IN, () -> {});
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
        forgotLately.stop();
    }

    /** Returns whether there is anything new to publish. */
    boolean join(Group group) {
        if (!left.remove(group.id()) && !REFUSED.equals(statuses.get(group.id()))) return false;
        statuses.remove(group.id());
        returning.add(group.id());
        return true;
    }

    /** Likewise. */
    boolean leave(Group group) {
        if (!left.add(group.id())) return false;
        statuses.remove(group.id());
        returning.remove(group.id());
        tell(Event.DEAFFILIATED, group);
        return true;
    }

    boolean leaveStrange(String id) {
        return strange.remove(id);
    }

    /** Only a NOTIFY that {@code answers} the latest PUBLISH can find a group missing that the server never gave. */
    void onNotify(Presence presence, boolean answers, boolean inService) {
        Set<String> before = listed;
        Set<String> now = new HashSet<>(presence.statuses().keySet());
        now.removeIf(id -> LEAVING.equals(presence.statuses().get(id)));
        listed = now;
        boolean meant = isMeant(presence, answers);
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
            if (now.isEmpty() && inService) forgotLately.start();
            uplink.notices.fault("The server has not affiliated this user to " + String.join(", ", refused)
                    + ". Calls there will not be heard.");
        }
        strange.retainAll(now);
        if (before != null && inService) keepStrange(now, before);
    }

    /** A dispatcher's change has another p-id, or passes through deaffiliating. A server that has restarted lists nothing. */
    private boolean isMeant(Presence presence, boolean answers) {
        if (presence.ofOthers()) return false;
        return !presence.statuses().isEmpty()
                || (!answers && !presence.publication().isEmpty())
                || forgotLately.isRunning();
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
