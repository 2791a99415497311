package io.talkaround.protocol.offnetwork.monp;

import io.talkaround.protocol.common.CallType;
import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.common.Octets;
import org.jspecify.annotations.Nullable;

/** The messages of TS 24.379 15.1. Times are seconds since 1970 UTC. */
public sealed interface MonpMessage {
    /** The UDP port of all off-network call control (10.2.1.1.1). */
    int PORT = 8809;

    /** Null unless the message names its sender: any member repeats a call's originator and last changer. */
    static @Nullable McpttId senderOf(MonpMessage message, McpttId receiver) {
        if (message instanceof Alert alert) return alert.originator();
        if (message instanceof AlertSignal signal) return signal.sender();
        if (message instanceof GroupAccept accept) return accept.sender();
        if (message instanceof TypeEnd end) return end.user();
        if (message instanceof Broadcast broadcast) return broadcast.originator();
        return message instanceof SetupRequest request && request.callee().equals(receiver) ? request.caller() : null;
    }

    /** Goes to a group's multicast address. */
    sealed interface ToGroup extends MonpMessage {
        McpttId groupId();
    }

    /** Goes to the other user of a private call. Caller and callee are roles: a reply keeps them in place. */
    sealed interface ToPeer extends MonpMessage {
        int callId();

        McpttId caller();

        McpttId callee();
    }

    /** GROUP CALL PROBE. */
    record Probe(McpttId groupId) implements ToGroup {}

    /** The type of a group call, with when and by whom it was last changed. */
    record TypeChange(CallType type, long time, McpttId user) {}

    /** What identifies and describes a group call for its whole life. */
    record Call(int callId, int refreshIntervalMs, long startTime, Octets sdp, McpttId originator) {
        public boolean isSameCall(int otherCallId, McpttId otherOriginator) {
            return callId == otherCallId && originator.equals(otherOriginator);
        }
    }

    /** GROUP CALL ANNOUNCEMENT. */
    record Announcement(McpttId groupId, Call call, TypeChange lastChange, boolean confirm, boolean probeResponse)
            implements ToGroup {}

    /** GROUP CALL ACCEPT. */
    record GroupAccept(McpttId groupId, int callId, CallType type, McpttId sender) implements ToGroup {}

    /** GROUP CALL EMERGENCY END or GROUP CALL IMMINENT PERIL END, by the type that {@code ended}. */
    record TypeEnd(McpttId groupId, CallType ended, int callId, long time, McpttId user, McpttId originator)
            implements ToGroup {}

    /** GROUP CALL BROADCAST. */
    record Broadcast(McpttId groupId, int callId, McpttId originator, Octets sdp) implements ToGroup {}

    /** GROUP CALL BROADCAST END. */
    record BroadcastEnd(McpttId groupId, int callId, McpttId originator) implements ToGroup {}

    /** GROUP EMERGENCY ALERT. */
    record Alert(
            McpttId groupId,
            McpttId originator,
            Octets organization,
            @Nullable Octets location) implements ToGroup {}

    /** The alert messages that name the user in the emergency and the user who sends them. */
    record AlertSignal(McpttId groupId, AlertSignal.Kind kind, McpttId originator, McpttId sender) implements ToGroup {
        /** GROUP EMERGENCY ALERT followed by this name. */
        public enum Kind {
            ACK,
            CANCEL,
            CANCEL_ACK
        }
    }

    /** PRIVATE CALL SETUP REQUEST. */
    record SetupRequest(
            int callId,
            McpttId caller,
            McpttId callee,
            boolean manual,
            CallType type,
            Octets sdpOffer,
            @Nullable Octets location)
            implements ToPeer {}

    /** PRIVATE CALL ACCEPT. */
    record PrivateAccept(int callId, McpttId caller, McpttId callee, Octets sdpAnswer) implements ToPeer {}

    /** PRIVATE CALL REJECT. */
    record PrivateReject(int callId, McpttId caller, McpttId callee, Reason reason) implements ToPeer {
        /** 15.2.8. */
        public enum Reason {
            REJECT,
            MEDIA_FAILURE,
            BUSY,
            E2E_SECURITY_CONTEXT_FAILURE,
            FAILED
        }
    }

    /** The private call messages that only name the call. */
    record PrivateSignal(int callId, McpttId caller, McpttId callee, PrivateSignal.Kind kind) implements ToPeer {
        /** PRIVATE CALL, or PRIVATE EMERGENCY CALL for the last two, followed by this name. */
        public enum Kind {
            RINGING,
            RELEASE,
            RELEASE_ACK,
            ACCEPT_ACK,
            CANCEL,
            CANCEL_ACK
        }
    }
}
