package io.talkaround.hil.labserver;

import io.talkaround.hil.sipserver.FrontDesk;
import io.talkaround.hil.sipserver.Leg;
import io.talkaround.hil.sipserver.SipEndpoint;
import io.talkaround.protocol.common.CallType;
import io.talkaround.protocol.config.GroupType;
import io.talkaround.protocol.onnetwork.body.McpttInfo;
import io.talkaround.protocol.onnetwork.body.McpttInfo.Parameter;
import io.talkaround.protocol.onnetwork.signalling.Content;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Who is there, and what outlasts a call: each group's condition and its alerts (TS 24.379 12.1.3). */
final class Directory {
    final SipEndpoint sip;
    final FrontDesk desk;
    private final Map<String, Condition> conditions = new HashMap<>();
    private final AlertBoard alerts = new AlertBoard(true);
    private final Map<String, GroupType> types = new ConcurrentHashMap<>();

    Directory(SipEndpoint sip, FrontDesk desk) {
        this.sip = sip;
        this.desk = desk;
    }

    Condition conditionOf(String group) {
        return conditions.computeIfAbsent(group, any -> new Condition());
    }

    GroupType typeOf(String group) {
        return types.getOrDefault(group, GroupType.PREARRANGED);
    }

    /** Any thread may call it. */
    void setType(String group, GroupType type) {
        types.put(group, type);
    }

    /** With no PUBLISH of the client's own. */
    void setAffiliated(String identity, String group, boolean affiliated) {
        Set<String> groups = new LinkedHashSet<>(desk.groupsOf(identity));
        if (affiliated ? groups.add(group) : groups.remove(group)) desk.change(identity, List.copyOf(groups));
    }

    List<String> members(String group) {
        return desk.members(group).stream()
                .map(member -> desk.userOf(member.identity()))
                .distinct()
                .toList();
    }

    /** Null, with nothing sent, if the user is not registered. */
    @Nullable
    Leg send(String user, String method, Content content, Leg.Reply reply) {
        return desk.find(user)
                .map(binding -> sip.request(binding, method, LabServer.PSI, content, reply))
                .orElse(null);
    }

    void message(String user, Content content) {
        send(user, "MESSAGE", content, Leg.Reply.IGNORED);
    }

    /** Raises or cancels an alert, as a MESSAGE or an INVITE asks. */
    void followAlert(String group, String sender, McpttInfo request, Content message) {
        alerts.follow(group, sender, request, message)
                .ifPresent(news -> members(group).stream()
                        .filter(member -> !member.equals(sender))
                        .forEach(member -> message(member, news)));
    }

    boolean hasAlert(String group, String user) {
        return alerts.standingIn(group).containsKey(user);
    }

    /** What a member who has just affiliated has missed. */
    void catchUp(String group, String user) {
        alerts.standingIn(group).forEach((whose, news) -> {
            if (!whose.equals(user)) message(user, news);
        });
        Condition condition = conditionOf(group);
        if (condition.type() != CallType.BASIC) {
            message(
                    user,
                    Content.NONE.with(condition
                            .describe()
                            .set(Parameter.CALLING_GROUP, group)
                            .toPart()));
        }
    }
}
