package io.talkaround.protocol.offnetwork.session;

import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.host.Notices;
import io.talkaround.protocol.media.floormessage.FloorMessage;
import io.talkaround.protocol.media.floormessage.FloorMessageType;
import io.talkaround.protocol.offnetwork.monp.MonpMessage;
import io.talkaround.protocol.time.Throttle;
import io.talkaround.protocol.time.Timers;
import java.time.Duration;

/** Looks for another radio with this one's ID or SSRC, as a copied codeplug makes. The link never returns our own packets. */
public final class Twins {
    private final McpttId id;
    private final long ssrc;
    private final Timers timers;
    private final Notices notices;
    private final Throttle byId = new Throttle(1, Duration.ofMinutes(1));
    private final Throttle bySsrc = new Throttle(1, Duration.ofMinutes(1));

    Twins(McpttId id, long ssrc, Timers timers, Notices notices) {
        this.id = id;
        this.ssrc = ssrc;
        this.timers = timers;
        this.notices = notices;
    }

    public void onCallControl(MonpMessage message) {
        McpttId sender = MonpMessage.senderOf(message, id);
        if (sender != null) onSender(sender);
    }

    void onFloorMessage(FloorMessage message) {
        FloorMessageType type = message.type();
        // TS 24.380 7.2.3.3.5 and 7.2.3.5.7 let a grant carry the requester's SSRC in its header.
        if (type != FloorMessageType.GRANTED || !message.user().equals(id)) onSsrc(message.sender());
        boolean answer = type == FloorMessageType.DENY
                || type == FloorMessageType.QUEUE_POSITION_INFO
                || type == FloorMessageType.GRANTED;
        if (!answer || message.isSelfGrantOfAnother(ssrc)) onSender(message.user());
    }

    void onSsrc(long sender) {
        if (sender == ssrc && bySsrc.admits(timers.nowNs()))
            notices.fault("Another radio uses this one's SSRC. Take ssrc out of the codeplugs.");
    }

    private void onSender(McpttId sender) {
        if (sender.equals(id) && byId.admits(timers.nowNs()))
            notices.fault(
                    "Another radio uses this one's ID, " + id + ". Give each radio a codeplug with an ID of its own.");
    }
}
