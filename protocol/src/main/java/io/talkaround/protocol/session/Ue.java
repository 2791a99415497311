package io.talkaround.protocol.session;

import io.talkaround.protocol.client.Refusals;
import io.talkaround.protocol.common.CallKind;
import io.talkaround.protocol.common.CallType;
import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.common.MediaAddress;
import io.talkaround.protocol.common.Octets;
import io.talkaround.protocol.common.Refusal;
import io.talkaround.protocol.config.Group;
import io.talkaround.protocol.config.Permission;
import io.talkaround.protocol.config.Profile;
import io.talkaround.protocol.floormessage.FloorMessage;
import io.talkaround.protocol.floormessage.FloorWriter;
import io.talkaround.protocol.host.Event;
import io.talkaround.protocol.host.Host;
import io.talkaround.protocol.host.Notice;
import io.talkaround.protocol.host.Tally;
import io.talkaround.protocol.monp.MonpMessage;
import io.talkaround.protocol.monp.MonpWriter;
import io.talkaround.protocol.rtp.AmrFormat;
import io.talkaround.protocol.rtp.AmrFrames;
import io.talkaround.protocol.rtp.PacketRing;
import io.talkaround.protocol.rtp.RtpPacket;
import io.talkaround.protocol.sdp.SessionDescription;
import io.talkaround.protocol.srtp.Protection;
import io.talkaround.protocol.srtp.Security;
import io.talkaround.protocol.talk.Scanner;
import io.talkaround.protocol.talk.Transmitter;
import io.talkaround.protocol.time.Timers;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The one radio that all the machines belong to, and what they share of it. */
public final class Ue {
    private final Profile profile;
    private Set<Permission> permissions;
    private final Host host;
    private final long ssrc;
    private final Timers timers;
    private final Tally tally = new Tally();
    private final Transmitter transmitter;
    private final Scanner scanner;
    private final Security security;
    private final Notice notice = new Notice();
    private final MonpWriter monp = new MonpWriter();

    // One message or packet is in hand at a time, so one of each serves every call.
    final FloorMessage floorMessage = new FloorMessage();
    final FloorWriter floorWriter = new FloorWriter();
    final RtpPacket packet = new RtpPacket();
    final AmrFrames receivedFrames = new AmrFrames();
    final AmrFrames unsentFrames = new AmrFrames();
    final ByteBuffer packetOut = ByteBuffer.allocate(RtpPacket.MAX_OCTETS);
    final PacketRing earlySpeech = new PacketRing(32);
    final TalkerNames talkers = new TalkerNames();

    /** The ports on which the packets in {@link #earlySpeech} came. */
    @Nullable
    MediaPorts earlySpeechPorts;

    private final Map<MediaAddress, MediaPorts> ports = new HashMap<>();

    public Ue(Profile profile, int ssrc, Host host) {
        this.profile = profile;
        permissions = profile.user().permissions();
        this.host = host;
        this.ssrc = Integer.toUnsignedLong(ssrc);
        timers = new Timers(profile.timing());
        transmitter = new Transmitter(host.microphone(), timers, tally);
        scanner = new Scanner(host.speaker(), transmitter, timers);
        security = new Security(host, id(), timers, tally, this::fault);
    }

    public Security security() {
        return security;
    }

    public Profile profile() {
        return profile;
    }

    public Host host() {
        return host;
    }

    public Timers timers() {
        return timers;
    }

    public Tally tally() {
        return tally;
    }

    public Transmitter transmitter() {
        return transmitter;
    }

    public Scanner scanner() {
        return scanner;
    }

    public McpttId id() {
        return profile.user().id();
    }

    long ssrc() {
        return ssrc;
    }

    public long utcSeconds() {
        return Math.max(0, host.utcSeconds().getAsLong());
    }

    /** TS 24.379 15.2.3. */
    public int newCallId() {
        return host.random().nextInt(0x10000);
    }

    public boolean may(Permission permission) {
        return permissions.contains(permission);
    }

    /** A new user profile has come. */
    public void setPermissions(Set<Permission> rights) {
        permissions = Set.copyOf(rights);
    }

    public void require(Permission permission) throws Refusal {
        if (!may(permission)) throw new Refusal("The codeplug does not allow this user '" + permission.key() + "'.");
    }

    public static void require(Permission permission, Group group) throws Refusal {
        if (!group.permissions().contains(permission)) {
            throw new Refusal("The codeplug does not allow '" + permission.key() + "' in group " + group.name() + ".");
        }
    }

    /** In any letter case. */
    public Group groupNamed(String name) throws Refusal {
        for (Group group : profile.groups()) {
            if (group.name().equalsIgnoreCase(name)) return group;
        }
        throw Refusals.noGroup(name, profile.groups());
    }

    /** TS 24.379 6.2.8.1.8, 10.2.3.4.2. A user in an emergency starts emergency calls. */
    public CallType typeOfNewCall(Group group, CallType wanted, boolean inEmergency) throws Refusal {
        if (inEmergency && group.permissions().contains(Permission.EMERGENCY_CALL)) return CallType.EMERGENCY;
        if (wanted != CallType.BASIC) {
            require(callPermission(wanted));
            require(callPermission(wanted), group);
        }
        return wanted;
    }

    public void requireUpgrade(Group group, CallType type) throws Refusal {
        require(type == CallType.EMERGENCY ? Permission.EMERGENCY_UPGRADE : Permission.IMMINENT_PERIL_UPGRADE);
        require(callPermission(type), group);
    }

    private static Permission callPermission(CallType type) {
        return type == CallType.EMERGENCY ? Permission.EMERGENCY_CALL : Permission.IMMINENT_PERIL_CALL;
    }

    public void send(MonpMessage message, InetAddress to, CallType type) {
        host.link().sendCallControl(new InetSocketAddress(to, MonpMessage.PORT), monp.write(message), type);
    }

    /** The reusable notice, to be filled in and then handed to {@link #tell}. */
    public Notice notice(Event event, CallKind kind, CallType type, String with) {
        return notice.set(event, kind, type, with);
    }

    public void tell(Notice filled) {
        host.user().accept(filled);
    }

    /** Trouble that belongs to no one call. */
    public void fault(String message) {
        tell(notice(Event.FAULT, CallKind.GROUP, CallType.BASIC, "").details(null, 0, message));
    }

    /** The SDP of a group or broadcast call that this radio starts. */
    public Octets describeCall(Group group, int callId, boolean queueing) {
        return new SessionDescription(group.media(), AmrFormat.of(profile.speech()), queueing, group.srtp())
                .write(host.link().address(), callId);
    }

    /** Whether the radio can take part in a call that another has announced. Protection is the codeplug's, not the SDP's. */
    public boolean canJoin(Group group, Octets sdp, CallKind kind) {
        Optional<SessionDescription> session = readSdp(sdp, kind);
        return session.isPresent() && security.admits(group, session.get().srtp());
    }

    /** Empty, and counted, unless the SDP describes a session that a call of this kind can hold on this link. */
    public Optional<SessionDescription> readSdp(Octets sdp, CallKind kind) {
        Optional<SessionDescription> usable = SessionDescription.parse(sdp).filter(session -> {
            InetAddress address = session.media().address();
            return address.isMulticastAddress() == (kind != CallKind.PRIVATE)
                    && !address.isAnyLocalAddress()
                    && address.getClass() == host.link().address().getClass();
        });
        if (usable.isEmpty()) tally.count(Tally.Of.UNUSABLE_SDP);
        return usable;
    }

    /**
     * Listens on these ports from now on, call or no call. The first words of a call follow its announcement at once,
     * and would be lost to a radio that only then opened its ports.
     */
    public void keepListening(MediaAddress at, Protection protection, Runnable onSpeechOutsideACall)
            throws IOException {
        portsAt(at).keepOpen(protection, onSpeechOutsideACall);
    }

    /** A broadcast on these ports has ended, so its originator's next words belong to the group call. */
    public void forgetBroadcaster(MediaAddress at, McpttId originator) {
        MediaPorts open = ports.get(at);
        if (open != null) open.forgetBroadcaster(originator);
    }

    MediaPorts portsAt(MediaAddress at) throws IOException {
        MediaPorts open = ports.get(at);
        if (open == null) {
            open = new MediaPorts(this, at);
            host.link().listen(at, open);
            ports.put(at, open);
        }
        return open;
    }

    void closePorts(MediaAddress at) {
        ports.remove(at);
        host.link().stopListening(at);
    }
}
