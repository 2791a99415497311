package io.talkaround.protocol.offnetwork;

import static java.util.Objects.requireNonNull;

import io.talkaround.protocol.client.Bearer;
import io.talkaround.protocol.client.Neighbour;
import io.talkaround.protocol.client.Parts;
import io.talkaround.protocol.client.Talkgroup;
import io.talkaround.protocol.common.CallType;
import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.common.Refusal;
import io.talkaround.protocol.common.Via;
import io.talkaround.protocol.config.Group;
import io.talkaround.protocol.config.PresenceRules;
import io.talkaround.protocol.config.Profile;
import io.talkaround.protocol.host.Event;
import io.talkaround.protocol.host.Link;
import io.talkaround.protocol.host.Tally;
import io.talkaround.protocol.media.floormessage.FloorCause;
import io.talkaround.protocol.media.speech.Talkpath;
import io.talkaround.protocol.media.speech.Transmitter;
import io.talkaround.protocol.offnetwork.monp.MonpMessage;
import io.talkaround.protocol.offnetwork.monp.MonpMessage.Alert;
import io.talkaround.protocol.offnetwork.monp.MonpMessage.GroupAccept;
import io.talkaround.protocol.offnetwork.monp.MonpMessage.Probe;
import io.talkaround.protocol.offnetwork.monp.MonpMessage.ToGroup;
import io.talkaround.protocol.offnetwork.monp.MonpMessage.ToPeer;
import io.talkaround.protocol.offnetwork.monp.MonpReader;
import io.talkaround.protocol.offnetwork.presence.Namesakes;
import io.talkaround.protocol.offnetwork.presence.Presence;
import io.talkaround.protocol.offnetwork.presence.Standing;
import io.talkaround.protocol.offnetwork.privatecall.PrivateLine;
import io.talkaround.protocol.offnetwork.session.Air;
import io.talkaround.protocol.offnetwork.session.MediaPlane;
import io.talkaround.protocol.offnetwork.session.Overhearer;
import io.talkaround.protocol.offnetwork.session.Twins;
import io.talkaround.protocol.security.srtp.Protection;
import io.talkaround.protocol.time.MachineStatus;
import java.io.IOException;
import java.net.InetAddress;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Radio to radio (TS 24.379 10.2, 10.3, 11.2, 12.2). It listens to all of the radio's groups, in either mode. */
public final class DirectBearer implements Bearer {
    private final Parts radio;
    private final Map<McpttId, DirectGroup> groups = new LinkedHashMap<>();
    private final PrivateLine privateLine;
    private final FloodGate gate = new FloodGate();
    private final Twins twins;
    private final MediaPlane plane;
    private final Namesakes namesakes;
    private @Nullable Presence presence;
    private boolean up;

    /** Throws with a sentence for the user if the link cannot listen on the configured ports. */
    public DirectBearer(Parts radio, Link link, int ssrc) throws IOException {
        this.radio = radio;
        Profile profile = radio.policy().profile();
        Air air = new Air(link, radio.host(), profile.speech(), radio.security(), radio.tally());
        plane = new MediaPlane(link, ssrc, radio);
        for (Group group : profile.groups()) groups.put(group.id(), new DirectGroup(group, air, plane, radio));
        privateLine = new PrivateLine(air, plane, radio);
        twins = plane.twins;
        namesakes = new Namesakes(profile.groups(), radio.timers(), radio.notices());
        radio.modes().attach(this);
    }

    /** From now on the radio reports, and keeps track of who is in range. The client must know the time. */
    public Presence startPresence(PresenceRules rules, Supplier<Standing> own) {
        Presence started = new Presence(radio, plane.link, plane.ssrc, rules, own, namesakes);
        plane.overhearer = presence = started;
        started.setLink(up);
        return started;
    }

    /** For a gateway, which finds the others by RTCP beside floor control. */
    public void shareReportsWith(Overhearer gateway) {
        plane.gateway = gateway;
    }

    /** Under the group's protection. */
    public void sendReport(Group group, ByteBuffer compound) {
        ByteBuffer datagram = radio.security().of(group).protect(Protection.Stream.FLOOR_CONTROL, compound);
        if (datagram != null)
            plane.link.sendFloorControl(requireNonNull(groups.get(group.id())).floorPort, datagram, CallType.BASIC);
    }

    public long ssrc() {
        return plane.ssrc;
    }

    /** A datagram on the MONP port. Media come through the receivers that were given to the link. */
    public void onCallControl(ByteBuffer datagram, InetAddress from) {
        MonpMessage message = MonpReader.read(datagram).orElse(null);
        if (message != null) twins.onCallControl(message);
        if (message != null && !gate.admits(message, from, radio.timers().nowNs())) {
            radio.tally().count(Tally.Of.OVER_LIMIT);
        } else if (message instanceof ToPeer toPeer) {
            if (presence != null) presence.onCallControl(toPeer);
            privateLine.onMessage(toPeer, from);
        } else if (message instanceof ToGroup toGroup) {
            onGroupMessage(toGroup, from);
        } else {
            radio.tally().count(Tally.Of.MALFORMED_CALL_CONTROL);
        }
        radio.modes().onHeardDirectly();
    }

    private void onGroupMessage(ToGroup message, InetAddress from) {
        DirectGroup group = groups.get(message.groupId());
        if (group == null) {
            radio.tally().count(Tally.Of.MISDIRECTED_CALL_CONTROL);
            namesakes.onOtherGroup(message.groupId());
            return;
        }
        if (presence != null) presence.onCallControl(group.group, message);
        if (message instanceof Probe)
            radio.timers()
                    .link()
                    .onRepeatable(31L * from.hashCode() + message.groupId().hashCode());
        if (message instanceof GroupAccept accept) privateLine.learn(accept.sender(), from);
        if (message instanceof Alert alert) privateLine.learn(alert.originator(), from);
        group.onMessage(message);
    }

    /** The link has come, gone, or changed its address. */
    public void setLink(boolean available) {
        boolean changed = up != available;
        up = available;
        if (presence != null) presence.setLink(available);
        if (available) privateLine.onLinkUp();
        if (changed) radio.modes().onChange(this);
        else radio.modes().review();
    }

    @Override
    public Via via() {
        return Via.DIRECT;
    }

    @Override
    public boolean isUp() {
        return up;
    }

    @Override
    public Talkgroup group(Group group) {
        return requireNonNull(groups.get(group.id()));
    }

    @Override
    public Talkpath callPrivate(McpttId peer) throws Refusal {
        return privateLine
                .call(peer, radio.policy().typeOfPrivateCall(radio.alerts().isRaised()))
                .path();
    }

    @Override
    public void upgradePrivateCall() throws Refusal {
        privateLine.current().upgrade();
    }

    @Override
    public void downgradePrivateCall() throws Refusal {
        privateLine.current().downgrade();
    }

    /** The calls wait for the link to return, but nobody may go on talking into nothing. */
    @Override
    public void onDown() {
        Transmitter transmitter = radio.speech().transmitter(Via.DIRECT);
        Talkpath onAir = transmitter.onAir();
        if (onAir != null) onAir.tell(Event.FLOOR_REVOKED, null, FloorCause.OTHER_REASON, "the link is down");
        transmitter.finishNow();
    }

    @Override
    public void switchOff() {
        privateLine.release();
        groups.values().forEach(DirectGroup::switchOff);
        if (presence != null) presence.switchOff();
    }

    @Override
    public @Nullable List<Neighbour> inRange() {
        return presence == null ? null : presence.inRange();
    }

    @Override
    public List<MachineStatus> status() {
        List<MachineStatus> all = new ArrayList<>();
        for (DirectGroup group : groups.values()) all.addAll(group.status());
        all.addAll(privateLine.status());
        return all;
    }
}
