package io.talkaround.hil.labserver;

import io.talkaround.hil.sipserver.FrontDesk;
import io.talkaround.hil.sipserver.Leg;
import io.talkaround.hil.sipserver.SipEndpoint;
import io.talkaround.protocol.common.CallType;
import io.talkaround.protocol.onnetwork.body.LocationReport;
import io.talkaround.protocol.onnetwork.body.McpttInfo;
import io.talkaround.protocol.onnetwork.body.McpttInfo.Parameter;
import io.talkaround.protocol.onnetwork.signalling.Content;
import io.talkaround.protocol.onnetwork.signalling.Part;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Who is there, and what outlasts a call: each group's condition and its alerts (TS 24.379 12.1.3). */
final class Directory {
    final SipEndpoint sip;
    final FrontDesk desk;
    private final Map<String, Condition> conditions = new HashMap<>();
    private final Map<Alert, Content> alerts = new LinkedHashMap<>();

    private record Alert(String group, String user) {}

    Directory(SipEndpoint sip, FrontDesk desk) {
        this.sip = sip;
        this.desk = desk;
    }

    Condition conditionOf(String group) {
        return conditions.computeIfAbsent(group, any -> new Condition());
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
        if (request.flag(Parameter.ALERT).isEmpty()) return;
        boolean raised = request.is(Parameter.ALERT);
        Alert alert = new Alert(
                group, raised ? sender : request.text(Parameter.ORIGINATED_BY).orElse(sender));
        McpttInfo info = new McpttInfo()
                .set(Parameter.CALLING_USER, sender)
                .set(Parameter.CALLING_GROUP, group)
                .set(Parameter.ALERT, raised);
        if (!alert.user().equals(sender)) info.set(Parameter.ORIGINATED_BY, alert.user());
        List<Part> parts = new ArrayList<>(List.of(info.toPart()));
        message.parts().stream()
                .filter(part -> part.type().equals(LocationReport.TYPE))
                .forEach(parts::add);
        Content news = new Content(List.of(), parts);
        if (raised) alerts.put(alert, news);
        else if (alerts.remove(alert) == null) return;
        members(group).stream().filter(member -> !member.equals(sender)).forEach(member -> message(member, news));
    }

    /** What a member who has just affiliated has missed. */
    void catchUp(String group, String user) {
        alerts.forEach((alert, news) -> {
            if (alert.group().equals(group) && !alert.user().equals(user)) message(user, news);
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
