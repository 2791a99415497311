package io.talkaround.protocol.client;

import io.talkaround.protocol.common.CallKind;
import io.talkaround.protocol.common.CallType;
import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.common.Position;
import io.talkaround.protocol.common.Refusal;
import io.talkaround.protocol.common.Via;
import io.talkaround.protocol.config.Group;
import io.talkaround.protocol.config.Permission;
import io.talkaround.protocol.host.Event;
import io.talkaround.protocol.host.Notice;
import io.talkaround.protocol.host.Notices;
import io.talkaround.protocol.host.Tally;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Who is in an emergency. The user's own alert goes out on every bearer. Another's may come both ways: the user is told
 * of it once, and of its end once.
 */
public final class Alerts {
    /** For each group and bearer. Far more than a real incident; it bounds what a flood of forged alerts can cost. */
    public static final int MAX_USERS = 256;

    public enum End {
        CANCELLED("cancelled"),
        /** The server has turned down the user's own alert. */
        REFUSED("refused"),
        NO_LONGER_HEARD("no longer heard");

        private final String words;

        End(String words) {
            this.words = words;
        }

        public boolean isToldBy(Notice notice) {
            return notice.event() == Event.ALERT_CANCELLED && words.equals(notice.text());
        }
    }

    /** Is told all that each bearer hears, also the repeats and what the other has said already. */
    public interface Listener {
        default void onHeard(Via via, UserInEmergency who, @Nullable Position place) {}

        default void onEnded(Via via, String group, McpttId user, End end) {}
    }

    private record Key(String group, McpttId user) {}

    public Listener listener = new Listener() {};

    private final Policy policy;
    private final List<Bearer> bearers;
    private final Notices notices;
    private final Tally tally;
    private final Map<Key, UserInEmergency> others = new LinkedHashMap<>();
    private final Map<Via, Map<String, Set<McpttId>>> heard = new EnumMap<>(Via.class);

    /** Listed by the server before an outage, in which their alert may have ended: the next one is news. */
    private final Set<Key> doubtful = new HashSet<>();

    private @Nullable List<UserInEmergency> listed;
    private volatile List<String> own = List.of();

    Alerts(Policy policy, List<Bearer> bearers, Notices notices, Tally tally) {
        this.policy = policy;
        this.bearers = bearers;
        this.notices = notices;
        this.tally = tally;
    }

    // ---- The user

    void raise(Group group, Via usual) throws Refusal {
        policy.require(Permission.ALERT, group);
        for (Bearer bearer : bearers) bearer.group(group).raiseAlert();
        onOwnStands(usual, group);
    }

    void cancel(Via usual) throws Refusal {
        if (!isRaised()) throw new Refusal("There is no alert to cancel.");
        policy.require(Permission.ALERT_CANCEL);
        for (Group group : policy.profile().groups()) {
            if (own.contains(group.name())) onOwnEnded(usual, group, End.CANCELLED);
        }
    }

    // ---- The bearers

    /** Also when the server has refused the end of the alert. */
    public void onOwnStands(Via via, Group group) {
        listOwn();
        tellOwn(Event.ALERT, via, group, policy.profile().user().organization());
    }

    /** A dispatcher's cancellation ends the alert both ways. A server's refusal leaves the direct one standing. */
    public void onOwnEnded(Via via, Group group, End end) {
        for (Bearer bearer : bearers) {
            if (end == End.CANCELLED && bearer.group(group).isAlerting())
                bearer.group(group).cancelAlert();
        }
        listOwn();
        if (!own.contains(group.name())) tellOwn(Event.ALERT_CANCELLED, via, group, end.words);
    }

    /** For every repeat too. One without a position leaves the last known. */
    public void onHeard(Via via, UserInEmergency who, @Nullable Position place) {
        Set<McpttId> users = heardBy(via, who.group());
        if (users.size() == MAX_USERS && !users.contains(who.user())) {
            tally.count(Tally.Of.OVER_LIMIT);
            return;
        }
        listener.onHeard(via, who, place);
        Key key = new Key(who.group(), who.user());
        boolean inDirectRange = heardBy(Via.DIRECT, who.group()).contains(who.user());
        boolean news = !others.containsKey(key) || (doubtful.contains(key) && !inDirectRange);
        if (news || via == Via.NETWORK) doubtful.remove(key);
        users.add(who.user());
        if (news || who.location() != null) others.put(key, who);
        listed = null;
        if (news) tell(Event.ALERT, via, who.group(), who.user(), who.organization(), place);
    }

    /** To be out of direct range is no end of an emergency that the server still knows of. */
    public void onEnded(Via via, Group group, McpttId user, End end) {
        onEnded(via, group.name(), user, end);
    }

    public void onEnded(Via via, String group, McpttId user, End end) {
        listener.onEnded(via, group, user, end);
        if (!heardBy(via, group).remove(user)) return;
        if (end != End.CANCELLED && heardBy(via.other(), group).contains(user)) return;
        heardBy(via.other(), group).remove(user);
        Key key = new Key(group, user);
        others.remove(key);
        doubtful.remove(key);
        listed = null;
        tell(Event.ALERT_CANCELLED, via, group, user, end.words, null);
    }

    public void onAcknowledged(Via via, Group group, McpttId by) {
        tell(Event.ALERT_ACKNOWLEDGED, via, group.name(), by, null, null);
    }

    /** Each standing alert of the user's reaches a bearer that has come, or takes over. */
    void carryOn(Bearer bearer) {
        for (Group group : policy.profile().groups()) {
            if (own.contains(group.name()) && !bearer.group(group).isAlerting())
                bearer.group(group).raiseAlert();
        }
    }

    void onOutage() {
        for (Key key : others.keySet()) {
            if (heardBy(Via.NETWORK, key.group()).contains(key.user())) doubtful.add(key);
        }
    }

    // ---- What there is to know

    public boolean isRaised() {
        return !own.isEmpty();
    }

    List<String> own() {
        return own;
    }

    /** The same list until something changes. */
    List<UserInEmergency> others() {
        if (listed == null) listed = List.copyOf(others.values());
        return listed;
    }

    boolean isEmpty() {
        return own.isEmpty() && others.isEmpty();
    }

    private Set<McpttId> heardBy(Via via, String group) {
        return heard.computeIfAbsent(via, first -> new HashMap<>()).computeIfAbsent(group, first -> new HashSet<>());
    }

    private void listOwn() {
        own = policy.profile().groups().stream()
                .filter(group ->
                        bearers.stream().anyMatch(bearer -> bearer.group(group).isAlerting()))
                .map(Group::name)
                .toList();
    }

    private void tell(
            Event event, Via via, String group, McpttId user, @Nullable String text, @Nullable Position place) {
        notices.tell(notices.begin(event, via, CallKind.GROUP, CallType.EMERGENCY, group)
                .details(user, user.equals(policy.id()) ? Event.TWIN : 0, text)
                .at(place));
    }

    private void tellOwn(Event event, Via via, Group group, String text) {
        notices.tell(notices.begin(event, via, CallKind.GROUP, CallType.EMERGENCY, group.name())
                .details(policy.id(), 0, text));
    }
}
