package io.talkaround.protocol.onnetwork.call;

import io.talkaround.protocol.client.Alerts;
import io.talkaround.protocol.client.UserInEmergency;
import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.common.Octets;
import io.talkaround.protocol.common.Position;
import io.talkaround.protocol.common.Via;
import io.talkaround.protocol.onnetwork.body.LocationReport;
import io.talkaround.protocol.onnetwork.body.McpttInfo;
import io.talkaround.protocol.onnetwork.body.McpttInfo.Parameter;
import io.talkaround.protocol.onnetwork.service.Uplink;
import io.talkaround.protocol.onnetwork.signalling.Content;
import java.time.Instant;
import java.util.Optional;

/** What the server says of other radios' alerts in one group (TS 24.379 12.1.1.3). */
record HeardAlerts(Uplink uplink, Alerts alerts, String group) {
    static Optional<McpttId> userIn(McpttInfo info) {
        return info.id(Parameter.ORIGINATED_BY).or(() -> info.id(Parameter.CALLING_USER));
    }

    /** An emergency call without an alert ends none. */
    static boolean cancels(McpttInfo info) {
        return info.flag(Parameter.ALERT).isPresent() && !info.is(Parameter.ALERT) && !info.is(Parameter.EMERGENCY);
    }

    /** An alert that names nobody is listed as the server's. */
    void follow(McpttInfo info, Content message) {
        McpttId user = userIn(info).orElse(McpttId.of(uplink.network.psi()));
        if (info.is(Parameter.ALERT)) {
            Position place = LocationReport.of(message).orElse(null);
            Octets location =
                    place == null ? null : place.toUserLocation(Instant.ofEpochSecond(uplink.host.nowUtcSeconds()));
            alerts.onHeard(
                    Via.NETWORK,
                    new UserInEmergency(
                            user, group, info.text(Parameter.ORGANIZATION).orElse(""), location),
                    place);
        } else if (cancels(info)) {
            alerts.onEnded(Via.NETWORK, group, user, Alerts.End.CANCELLED);
        }
    }
}
