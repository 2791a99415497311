package io.talkaround.protocol.onnetwork;

import io.talkaround.protocol.common.CallKind;
import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.config.Group;

/**
 * Whom a call is with.
 *
 * @param name the group's name or the peer's ID
 */
record Party(CallKind kind, String name, McpttId id, Urgency urgency) {
    static Party of(Group group, CallKind kind) {
        return new Party(kind, group.name(), group.id(), new Urgency());
    }

    static Party of(McpttId peer) {
        return new Party(CallKind.PRIVATE, peer.toString(), peer, new Urgency());
    }

    boolean isPrivate() {
        return kind == CallKind.PRIVATE;
    }
}
