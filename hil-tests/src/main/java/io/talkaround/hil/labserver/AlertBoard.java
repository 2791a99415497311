package io.talkaround.hil.labserver;

import io.talkaround.protocol.onnetwork.body.LocationReport;
import io.talkaround.protocol.onnetwork.body.McpttInfo;
import io.talkaround.protocol.onnetwork.body.McpttInfo.Parameter;
import io.talkaround.protocol.onnetwork.signalling.Content;
import io.talkaround.protocol.onnetwork.signalling.Part;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The alerts that stand. Each is told under the name of the user who sent it (TS 24.379 12.1.3.1). */
public final class AlertBoard {
    private final Map<Alert, Content> alerts = new LinkedHashMap<>();

    private final boolean namesOriginators;

    public AlertBoard() {
        this(false);
    }

    /** Beyond the standard, a server may name the user for whom a gateway has raised an alert. */
    public AlertBoard(boolean namesOriginators) {
        this.namesOriginators = namesOriginators;
    }

    private record Alert(String group, String user) {}

    /** Raises or cancels an alert, as a MESSAGE or an INVITE asks. Returns what the other members are to be told. */
    public Optional<Content> follow(String group, String sender, McpttInfo request, Content message) {
        if (request.flag(Parameter.ALERT).isEmpty()) return Optional.empty();
        boolean raised = request.is(Parameter.ALERT);
        Alert alert = new Alert(
                group,
                raised && !namesOriginators
                        ? sender
                        : request.text(Parameter.ORIGINATED_BY).orElse(sender));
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
        else if (alerts.remove(alert) == null) return Optional.empty();
        return Optional.of(news);
    }

    /** What was last told of each, by its user. */
    public Map<String, Content> standingIn(String group) {
        Map<String, Content> standing = new LinkedHashMap<>();
        alerts.forEach((alert, news) -> {
            if (alert.group().equals(group)) standing.put(alert.user(), news);
        });
        return standing;
    }
}
