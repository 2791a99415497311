package io.talkaround.protocol.offnetwork.monp;

import io.talkaround.protocol.common.CallType;
import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.common.Octets;
import io.talkaround.protocol.offnetwork.monp.MonpMessage.Alert;
import io.talkaround.protocol.offnetwork.monp.MonpMessage.AlertSignal;
import io.talkaround.protocol.offnetwork.monp.MonpMessage.Announcement;
import io.talkaround.protocol.offnetwork.monp.MonpMessage.Broadcast;
import io.talkaround.protocol.offnetwork.monp.MonpMessage.BroadcastEnd;
import io.talkaround.protocol.offnetwork.monp.MonpMessage.Call;
import io.talkaround.protocol.offnetwork.monp.MonpMessage.GroupAccept;
import io.talkaround.protocol.offnetwork.monp.MonpMessage.PrivateAccept;
import io.talkaround.protocol.offnetwork.monp.MonpMessage.PrivateReject;
import io.talkaround.protocol.offnetwork.monp.MonpMessage.PrivateSignal;
import io.talkaround.protocol.offnetwork.monp.MonpMessage.Probe;
import io.talkaround.protocol.offnetwork.monp.MonpMessage.SetupRequest;
import io.talkaround.protocol.offnetwork.monp.MonpMessage.ToGroup;
import io.talkaround.protocol.offnetwork.monp.MonpMessage.ToPeer;
import io.talkaround.protocol.offnetwork.monp.MonpMessage.TypeEnd;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** Encodes MONP messages: the type, the mandatory elements in table order, then the optional ones (annex I). */
public final class MonpWriter {
    /** Room for the largest SDP that is read, and four of the longest IDs. */
    private final ByteBuffer out = ByteBuffer.allocate(MonpReader.MAX_ELEMENT_OCTETS * 2 + 2048);

    /** Returns the datagram, valid until the next call. */
    public ByteBuffer write(MonpMessage message) {
        out.clear();
        if (message instanceof ToPeer toPeer) writePrivate(toPeer);
        else writeGroup((ToGroup) message);
        return out.flip();
    }

    private void writeGroup(ToGroup message) {
        McpttId group = message.groupId();
        if (message instanceof Probe) {
            u8(MonpCodes.PROBE).id(group);
        } else if (message instanceof Announcement m) {
            Call call = m.call();
            u8(MonpCodes.ANNOUNCEMENT)
                    .u16(call.callId())
                    .u8(groupType(m.lastChange().type()));
            u16(call.refreshIntervalMs())
                    .time(call.startTime())
                    .time(m.lastChange().time());
            id(group).octets(call.sdp()).id(call.originator()).id(m.lastChange().user());
            if (m.confirm()) u8(MonpCodes.CONFIRM_MODE);
            if (m.probeResponse()) u8(MonpCodes.PROBE_RESPONSE);
        } else if (message instanceof GroupAccept m) {
            u8(MonpCodes.GROUP_ACCEPT).u16(m.callId()).u8(groupType(m.type()));
            id(group).id(m.sender());
        } else if (message instanceof TypeEnd m) {
            u8(m.ended() == CallType.EMERGENCY ? MonpCodes.EMERGENCY_END : MonpCodes.IMMINENT_PERIL_END);
            u16(m.callId()).time(m.time()).id(m.user()).id(group).id(m.originator());
        } else if (message instanceof Broadcast m) {
            u8(MonpCodes.BROADCAST).u16(m.callId()).u8(MonpCodes.BROADCAST_GROUP_CALL);
            id(m.originator()).id(group).octets(m.sdp());
        } else if (message instanceof BroadcastEnd m) {
            u8(MonpCodes.BROADCAST_END).u16(m.callId()).id(group).id(m.originator());
        } else if (message instanceof Alert m) {
            u8(MonpCodes.ALERT).id(group).id(m.originator());
            octets(m.organization()).location(m.location());
        } else if (message instanceof AlertSignal m) {
            u8(typeOf(m.kind())).id(group).id(m.originator()).id(m.sender());
        }
    }

    private void writePrivate(ToPeer message) {
        if (message instanceof SetupRequest m) {
            u8(MonpCodes.SETUP_REQUEST).u16(m.callId()).u8(m.manual() ? 1 : 0);
            u8(m.type() == CallType.EMERGENCY ? MonpCodes.EMERGENCY_PRIVATE_CALL : MonpCodes.PRIVATE_CALL);
            parties(m).octets(m.sdpOffer()).location(m.location());
        } else if (message instanceof PrivateAccept m) {
            u8(MonpCodes.PRIVATE_ACCEPT).u16(m.callId()).parties(m).octets(m.sdpAnswer());
        } else if (message instanceof PrivateReject m) {
            u8(MonpCodes.PRIVATE_REJECT).u16(m.callId());
            u8(MonpCodes.REASONS.indexOf(m.reason())).parties(m);
        } else if (message instanceof PrivateSignal m) {
            u8(typeOf(m.kind())).u16(m.callId()).parties(m);
        }
    }

    private static int groupType(CallType type) {
        return switch (type) {
            case BASIC -> MonpCodes.BASIC_GROUP_CALL;
            case IMMINENT_PERIL -> MonpCodes.IMMINENT_PERIL_GROUP_CALL;
            case EMERGENCY -> MonpCodes.EMERGENCY_GROUP_CALL;
        };
    }

    private static int typeOf(AlertSignal.Kind kind) {
        return switch (kind) {
            case ACK -> MonpCodes.ALERT_ACK;
            case CANCEL -> MonpCodes.ALERT_CANCEL;
            case CANCEL_ACK -> MonpCodes.ALERT_CANCEL_ACK;
        };
    }

    private static int typeOf(PrivateSignal.Kind kind) {
        return switch (kind) {
            case RINGING -> MonpCodes.RINGING;
            case RELEASE -> MonpCodes.RELEASE;
            case RELEASE_ACK -> MonpCodes.RELEASE_ACK;
            case ACCEPT_ACK -> MonpCodes.ACCEPT_ACK;
            case CANCEL -> MonpCodes.EMERGENCY_CANCEL;
            case CANCEL_ACK -> MonpCodes.EMERGENCY_CANCEL_ACK;
        };
    }

    private MonpWriter u8(int value) {
        out.put((byte) value);
        return this;
    }

    private MonpWriter u16(int value) {
        out.putShort((short) value);
        return this;
    }

    private MonpWriter time(long seconds) {
        out.put((byte) (seconds >>> 32)).putInt((int) seconds);
        return this;
    }

    private MonpWriter id(McpttId id) {
        u16(id.length());
        id.writeTo(out);
        return this;
    }

    private MonpWriter parties(ToPeer message) {
        return id(message.caller()).id(message.callee());
    }

    private MonpWriter octets(Octets value) {
        u16(value.length());
        value.writeTo(out);
        return this;
    }

    private void location(@Nullable Octets location) {
        if (location != null) u8(MonpCodes.USER_LOCATION).octets(location);
    }
}
