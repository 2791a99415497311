package io.talkaround.protocol.offnetwork.groupcall;

import io.talkaround.protocol.common.CallType;
import io.talkaround.protocol.offnetwork.monp.MonpMessage.Announcement;
import io.talkaround.protocol.offnetwork.monp.MonpMessage.Call;

/** TS 24.379 10.2.2.4.6.1: of two calls of one group the more urgent goes on, then the older, then the lower ID. */
final class MergeRule {
    private MergeRule() {}

    static boolean wins(Announcement heard, Call ours, CallType ourType) {
        Call theirs = heard.call();
        CallType theirType = heard.lastChange().type();
        if (theirType != ourType) return theirType.outranks(ourType);
        if (theirs.startTime() != ours.startTime()) return theirs.startTime() < ours.startTime();
        if (theirs.callId() != ours.callId()) return theirs.callId() < ours.callId();
        return theirs.originator().compareTo(ours.originator()) < 0; // the standard leaves this tie unbroken
    }
}
