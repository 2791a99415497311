package io.talkaround.protocol.onnetwork.call;

import io.talkaround.protocol.common.CallKind;
import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.common.Via;
import io.talkaround.protocol.config.Group;
import io.talkaround.protocol.host.Event;
import io.talkaround.protocol.onnetwork.service.Uplink;
import io.talkaround.protocol.onnetwork.signalling.Reply;
import org.jspecify.annotations.Nullable;

/**
 * Whom a call is with.
 *
 * @param name the group's name or the peer's ID
 */
record Party(CallKind kind, String name, McpttId id, Urgency urgency) {
    static Party of(Group group, CallKind kind, Runnable onOwnCallEnded) {
        return new Party(kind, group.name(), group.id(), new Urgency(onOwnCallEnded));
    }

    static Party of(McpttId peer) {
        return new Party(CallKind.PRIVATE, peer.toString(), peer, new Urgency(() -> {}));
    }

    boolean isPrivate() {
        return kind == CallKind.PRIVATE;
    }

    /** News that belongs to no call. */
    void tell(Uplink uplink, Event event, @Nullable McpttId user) {
        uplink.notices.tell(uplink.notices
                .begin(event, Via.NETWORK, kind, urgency.type(), name)
                .details(user, 0, null));
    }

    void tellRefused(Uplink uplink, String what, Reply reply) {
        uplink.refused(kind, urgency.type(), name, what, reply);
    }
}
