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
import io.talkaround.protocol.offnetwork.monp.MonpMessage.TypeChange;
import io.talkaround.protocol.offnetwork.monp.MonpMessage.TypeEnd;
import java.nio.ByteBuffer;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Decodes one MONP datagram (TS 24.379 clause 15, annex I). */
public final class MonpReader {
    /** The longest SDP, organization name or location. An SDP with a MIKEY message in it takes a third of this. */
    public static final int MAX_ELEMENT_OCTETS = 4096;

    /** Carries no stack trace, so that a flood of junk stays cheap. */
    private static final class Malformed extends Exception {
        Malformed() {
            super(null, null, false, false);
        }
    }

    private final ByteBuffer in;
    private int at;
    private boolean confirm;
    private boolean probeResponse;
    private @Nullable Octets location;

    private MonpReader(ByteBuffer in) {
        this.in = in;
        this.at = in.position();
    }

    /** Empty if the type is unknown, or a mandatory element is cut short or has a reserved value. */
    public static Optional<MonpMessage> read(ByteBuffer datagram) {
        try {
            return Optional.of(new MonpReader(datagram).message());
        } catch (Malformed malformed) {
            return Optional.empty();
        }
    }

    private MonpMessage message() throws Malformed {
        return switch (u8()) {
            case MonpCodes.PROBE -> new Probe(id());
            case MonpCodes.ANNOUNCEMENT -> announcement();
            case MonpCodes.GROUP_ACCEPT -> groupAccept();
            case MonpCodes.EMERGENCY_END -> typeEnd(CallType.EMERGENCY);
            case MonpCodes.IMMINENT_PERIL_END -> typeEnd(CallType.IMMINENT_PERIL);
            case MonpCodes.BROADCAST -> broadcast();
            case MonpCodes.BROADCAST_END -> broadcastEnd();
            case MonpCodes.SETUP_REQUEST -> setupRequest();
            case MonpCodes.RINGING -> privateSignal(PrivateSignal.Kind.RINGING);
            case MonpCodes.PRIVATE_ACCEPT -> new PrivateAccept(u16(), id(), id(), octets());
            case MonpCodes.PRIVATE_REJECT -> privateReject();
            case MonpCodes.RELEASE -> privateSignal(PrivateSignal.Kind.RELEASE);
            case MonpCodes.RELEASE_ACK -> privateSignal(PrivateSignal.Kind.RELEASE_ACK);
            case MonpCodes.ACCEPT_ACK -> privateSignal(PrivateSignal.Kind.ACCEPT_ACK);
            case MonpCodes.EMERGENCY_CANCEL -> privateSignal(PrivateSignal.Kind.CANCEL);
            case MonpCodes.EMERGENCY_CANCEL_ACK -> privateSignal(PrivateSignal.Kind.CANCEL_ACK);
            case MonpCodes.ALERT -> new Alert(id(), id(), organization(), optionalLocation());
            case MonpCodes.ALERT_ACK -> new AlertSignal(id(), AlertSignal.Kind.ACK, id(), id());
            case MonpCodes.ALERT_CANCEL -> new AlertSignal(id(), AlertSignal.Kind.CANCEL, id(), id());
            case MonpCodes.ALERT_CANCEL_ACK -> new AlertSignal(id(), AlertSignal.Kind.CANCEL_ACK, id(), id());
            default -> throw new Malformed();
        };
    }

    private Announcement announcement() throws Malformed {
        int callId = u16();
        CallType type = groupType();
        int refreshIntervalMs = u16();
        long startTime = time();
        long changeTime = time();
        McpttId group = id();
        Call call = new Call(callId, refreshIntervalMs, startTime, octets(), id());
        TypeChange change = new TypeChange(type, changeTime, id());
        readOptionalElements(MonpCodes.ANNOUNCEMENT);
        return new Announcement(group, call, change, confirm, probeResponse);
    }

    private GroupAccept groupAccept() throws Malformed {
        int callId = u16();
        CallType type = groupType();
        return new GroupAccept(id(), callId, type, id());
    }

    private TypeEnd typeEnd(CallType ended) throws Malformed {
        int callId = u16();
        long time = time();
        McpttId user = id();
        return new TypeEnd(id(), ended, callId, time, user, id());
    }

    private Broadcast broadcast() throws Malformed {
        int callId = u16();
        require(u8() == MonpCodes.BROADCAST_GROUP_CALL);
        McpttId originator = id();
        return new Broadcast(id(), callId, originator, octets());
    }

    private BroadcastEnd broadcastEnd() throws Malformed {
        int callId = u16();
        return new BroadcastEnd(id(), callId, id());
    }

    private SetupRequest setupRequest() throws Malformed {
        int callId = u16();
        int commencement = u8();
        int code = u8();
        require(commencement <= 1 && (code == MonpCodes.PRIVATE_CALL || code == MonpCodes.EMERGENCY_PRIVATE_CALL));
        CallType type = code == MonpCodes.PRIVATE_CALL ? CallType.BASIC : CallType.EMERGENCY;
        return new SetupRequest(callId, id(), id(), commencement == 1, type, octets(), optionalLocation());
    }

    private PrivateReject privateReject() throws Malformed {
        int callId = u16();
        int code = u8();
        // Whatever a later release means by its reason, the call is rejected.
        var reason = code < MonpCodes.REASONS.size() ? MonpCodes.REASONS.get(code) : PrivateReject.Reason.FAILED;
        return new PrivateReject(callId, id(), id(), reason);
    }

    private PrivateSignal privateSignal(PrivateSignal.Kind kind) throws Malformed {
        return new PrivateSignal(u16(), id(), id(), kind);
    }

    private CallType groupType() throws Malformed {
        return switch (u8()) {
            case MonpCodes.BASIC_GROUP_CALL -> CallType.BASIC;
            case MonpCodes.IMMINENT_PERIL_GROUP_CALL -> CallType.IMMINENT_PERIL;
            case MonpCodes.EMERGENCY_GROUP_CALL -> CallType.EMERGENCY;
            default -> throw new Malformed();
        };
    }

    private @Nullable Octets optionalLocation() {
        readOptionalElements(MonpCodes.ALERT);
        return location;
    }

    /** An identifier tells its element's format (TS 24.007 11.2.4), so unknown ones can be stepped over. */
    private void readOptionalElements(int messageType) {
        try {
            while (at < in.limit()) {
                int iei = messageType == MonpCodes.ANNOUNCEMENT ? announcementIei(u8()) : locationIei(u8());
                confirm |= iei == MonpCodes.CONFIRM_MODE;
                probeResponse |= iei == MonpCodes.PROBE_RESPONSE;
                if (iei == MonpCodes.USER_LOCATION && location == null) location = octets();
                else if (iei < 0x80) take(iei >= 0x78 ? u16() : u8());
            }
        } catch (Malformed cutShort) {
            at = in.limit(); // the message stands without its last optional element
        }
    }

    private static int announcementIei(int iei) {
        if (iei == MonpCodes.CONFIRM_MODE_AS_DECIMAL) return MonpCodes.CONFIRM_MODE;
        return iei == MonpCodes.PROBE_RESPONSE_AS_DECIMAL ? MonpCodes.PROBE_RESPONSE : iei;
    }

    private static int locationIei(int iei) {
        return iei == MonpCodes.USER_LOCATION_AS_DECIMAL ? MonpCodes.USER_LOCATION : iei;
    }

    private int u8() throws Malformed {
        return in.get(take(1)) & 0xFF;
    }

    private int u16() throws Malformed {
        return in.getShort(take(2)) & 0xFFFF;
    }

    private long time() throws Malformed {
        return ((long) u8() << 32) | Integer.toUnsignedLong(in.getInt(take(4)));
    }

    private McpttId id() throws Malformed {
        int length = u16();
        require(length >= 1 && length <= McpttId.MAX_OCTETS);
        return McpttId.read(in, take(length), length);
    }

    /** Annex I wants at least one octet, but an emergency alert is not dropped for lack of a name. */
    private Octets organization() throws Malformed {
        return octets(0);
    }

    private Octets octets() throws Malformed {
        return octets(1);
    }

    private Octets octets(int atLeast) throws Malformed {
        int length = u16();
        require(length >= atLeast && length <= MAX_ELEMENT_OCTETS);
        byte[] value = new byte[length];
        in.get(take(length), value);
        return Octets.of(value);
    }

    /** Steps over that many octets and returns where they start. */
    private int take(int octets) throws Malformed {
        require(octets <= in.limit() - at);
        at += octets;
        return at - octets;
    }

    private static void require(boolean wellFormed) throws Malformed {
        if (!wellFormed) throw new Malformed();
    }
}
