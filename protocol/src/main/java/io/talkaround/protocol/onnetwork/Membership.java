package io.talkaround.protocol.onnetwork;

import io.talkaround.protocol.common.CallKind;
import io.talkaround.protocol.config.Group;
import java.util.function.BooleanSupplier;

/** What a radio keeps for one group on-network, call or no call. */
record Membership(Group config, Party party, Party broadcast, GroupAlert alert) {
    static Membership of(Group group, Uplink uplink, BooleanSupplier inService) {
        Party party = Party.of(group, CallKind.GROUP);
        return new Membership(
                group, party, Party.of(group, CallKind.BROADCAST), new GroupAlert(uplink, party, inService));
    }

    Urgency urgency() {
        return party.urgency();
    }
}
