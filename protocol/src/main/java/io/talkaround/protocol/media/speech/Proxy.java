package io.talkaround.protocol.media.speech;

import io.talkaround.protocol.common.McpttId;

/** Stands in the user's place on one call's floor, for a talker who is on the other bearer. */
public interface Proxy {
    /** The floor priority to ask with. */
    int priority();

    /** Whether the request is to stop a direct talker whatever the priorities. */
    boolean insists();

    /** Whether a direct request of the call's own type takes the floor from it. */
    boolean yieldsTo(McpttId requester, int priority);

    /** The radio's own user needs the call. The floor is given back afterwards. */
    void onReclaimed();
}
