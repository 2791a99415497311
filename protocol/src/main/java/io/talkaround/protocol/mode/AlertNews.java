package io.talkaround.protocol.mode;

import static java.util.Objects.requireNonNull;

import io.talkaround.protocol.client.Client;
import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.host.Event;
import io.talkaround.protocol.host.Notice;
import io.talkaround.protocol.offnetwork.OffNetworkClient;
import io.talkaround.protocol.onnetwork.OnNetworkClient;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** An alert may be heard through the server and directly. The user is told of it once, and of its end once. */
final class AlertNews implements Consumer<Notice> {
    private record Alert(String group, @Nullable McpttId user) {}

    private final Consumer<Notice> user;
    private final Set<Alert> told = new HashSet<>();
    private @Nullable OffNetworkClient direct;
    private @Nullable OnNetworkClient network;

    AlertNews(Consumer<Notice> user) {
        this.user = user;
    }

    void merge(OffNetworkClient offNetwork, OnNetworkClient onNetwork) {
        direct = offNetwork;
        network = onNetwork;
    }

    /** A user who raises the alert again wants to hear that it went. */
    void expect(String group, McpttId self) {
        told.remove(new Alert(group, self));
    }

    @Override
    public void accept(Notice notice) {
        boolean aboutAnAlert = notice.event() == Event.ALERT || notice.event() == Event.ALERT_CANCELLED;
        if (!aboutAnAlert || direct == null || network == null || isNews(notice, direct, network)) user.accept(notice);
    }

    private boolean isNews(Notice notice, OffNetworkClient offNetwork, OnNetworkClient onNetwork) {
        McpttId who = requireNonNull(notice.user());
        Alert alert = new Alert(notice.with(), who);
        if (notice.event() == Event.ALERT)
            return told.add(alert) || (lists(onNetwork, alert) && !lists(offNetwork, alert));
        if ("refused".equals(notice.text())) {
            if (offNetwork.ownAlerts().contains(alert.group())) return false;
        } else if ("cancelled".equals(notice.text())) {
            onNetwork.forgetAlert(alert.group(), who);
            // A dispatcher has ended the user's own alert, which is still being repeated directly.
            if (!offNetwork.endAlert(alert.group(), who)) return false;
        } else if (lists(onNetwork, alert)) {
            return false; // out of direct range, which is no end of the emergency
        }
        return told.remove(alert);
    }

    private static boolean lists(Client client, Alert alert) {
        return client.usersInEmergency().stream()
                .anyMatch(listed -> alert.equals(new Alert(listed.group(), listed.user())));
    }
}
