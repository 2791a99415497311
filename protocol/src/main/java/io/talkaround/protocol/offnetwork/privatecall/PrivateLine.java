package io.talkaround.protocol.offnetwork.privatecall;

import static java.util.Objects.requireNonNull;

import io.talkaround.protocol.client.CallTable;
import io.talkaround.protocol.client.Parts;
import io.talkaround.protocol.client.Policy;
import io.talkaround.protocol.common.CallKind;
import io.talkaround.protocol.common.CallType;
import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.common.Refusal;
import io.talkaround.protocol.common.Via;
import io.talkaround.protocol.config.Group;
import io.talkaround.protocol.config.Member;
import io.talkaround.protocol.host.Event;
import io.talkaround.protocol.host.Notices;
import io.talkaround.protocol.host.Tally;
import io.talkaround.protocol.offnetwork.monp.MonpMessage.PrivateReject;
import io.talkaround.protocol.offnetwork.monp.MonpMessage.SetupRequest;
import io.talkaround.protocol.offnetwork.monp.MonpMessage.ToPeer;
import io.talkaround.protocol.offnetwork.session.Air;
import io.talkaround.protocol.offnetwork.session.MediaPlane;
import io.talkaround.protocol.security.srtp.Protection;
import io.talkaround.protocol.security.srtp.Security;
import io.talkaround.protocol.time.MachineStatus;
import io.talkaround.protocol.time.Throttle;
import io.talkaround.protocol.time.Timers;
import java.io.IOException;
import java.net.InetAddress;
import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The radio's private calls: a machine for each peer (TS 24.379 11.2.2.2), of which one at a time is in a call. */
public final class PrivateLine {
    /** Machines that still ignore a finished call count too, so this also bounds the rate of new calls. */
    private static final int MAX_PEERS = 16;

    private static final int MAX_LEARNT_ADDRESSES = 256;

    private final Air air;
    private final MediaPlane plane;
    private final Policy policy;
    private final Security security;
    private final Timers timers;
    private final CallTable table;
    private final Notices notices;
    private final Throttle missed = new Throttle(1, Duration.ofSeconds(2));
    private final Map<McpttId, PrivateCall> calls = new LinkedHashMap<>();
    private final Map<McpttId, InetAddress> configured = new HashMap<>();
    private final Map<McpttId, InetAddress> learnt = new LinkedHashMap<>();
    private final KeyedOffers offers;
    private @Nullable PrivateCall latest;

    public PrivateLine(Air air, MediaPlane plane, Parts radio) throws IOException {
        this.air = air;
        this.plane = plane;
        policy = radio.policy();
        security = radio.security();
        timers = radio.timers();
        table = radio.calls();
        notices = radio.notices();
        for (Group group : policy.profile().groups()) {
            for (Member member : group.members()) {
                if (member.address() != null) configured.put(member.id(), member.address());
            }
        }
        offers = new KeyedOffers(air, policy, security, timers, this::onNewCall);
        Protection outsideCalls = policy.profile().privateCalls().srtp() ? security.keyless() : Protection.NONE;
        plane.keepListening(Dialogue.ownPorts(air, policy), outsideCalls, ofBroadcast -> false);
    }

    /** Ends whatever call there is. */
    public void release() {
        offers.abandon();
        if (latest != null) latest.hangUp();
    }

    public void onLinkUp() {
        if (latest != null) latest.onLinkUp();
    }

    /** For a caller who has found a direct private call in the table. */
    public PrivateCall current() {
        return requireNonNull(latest);
    }

    /** MONP has no look-up, so the address that a user was heard from stands in for ProSe discovery. */
    public void learn(McpttId user, InetAddress address) {
        learnt.remove(user);
        if (learnt.size() == MAX_LEARNT_ADDRESSES)
            learnt.remove(learnt.keySet().iterator().next());
        learnt.put(user, address);
    }

    public PrivateCall call(McpttId peer, CallType type) throws Refusal {
        InetAddress address = configured.getOrDefault(peer, learnt.get(peer));
        if (address == null) {
            throw new Refusal("No address is known for " + peer + "; list the user with one among a group's members.");
        }

        PrivateCall call = machineFor(peer, address);
        latest = call;
        call.initiate(address, type);
        table.add(call);
        return call;
    }

    public void onMessage(ToPeer message, InetAddress from) {
        boolean calling = message.caller().equals(policy.id());
        if (calling == message.callee().equals(policy.id())) {
            air.drop(Tally.Of.MISDIRECTED_CALL_CONTROL);
            return;
        }
        McpttId peer = calling ? message.callee() : message.caller();
        offers.onMessage(message);
        PrivateCall known = calls.get(peer);
        if (known != null && known.isCall(message.callId())) {
            learn(peer, from);
            known.onMessage(message);
        } else if (!calling && message instanceof SetupRequest request && (known == null || !known.isActive())) {
            onRequest(request, from);
        } else {
            air.drop(Tally.Of.IGNORED_CALL_CONTROL);
        }
    }

    /** A busy radio spends no arithmetic on the key. */
    private void onRequest(SetupRequest request, InetAddress from) {
        if (table.privateCall() == null) offers.onRequest(request, from);
        else onNewCall(request, from, Protection.NONE);
    }

    private void onNewCall(SetupRequest request, InetAddress from, Protection protection) {
        learn(request.caller(), from);
        if (table.privateCall() != null) {
            Dialogue.reject(air, policy, request, PrivateReject.Reason.BUSY, from);
            tellMissed(request);
        } else if (calls.values().stream().filter(call -> !call.isIdle()).count() >= MAX_PEERS) {
            air.drop(Tally.Of.OVER_LIMIT);
        } else {
            latest = machineFor(request.caller(), from);
            table.add(latest);
            latest.onNewCall(request, from, protection);
            return;
        }
        security.release(protection);
    }

    /** The user stays in the present call, but should know of an emergency. */
    private void tellMissed(SetupRequest request) {
        if (request.type() != CallType.EMERGENCY || !missed.admits(timers.nowNs())) return;
        notices.tell(notices.begin(
                        Event.EMERGENCY_IGNORED,
                        Via.DIRECT,
                        CallKind.PRIVATE,
                        CallType.EMERGENCY,
                        request.caller().toString())
                .details(request.caller(), 0, null));
    }

    private PrivateCall machineFor(McpttId peer, InetAddress address) {
        calls.values().removeIf(PrivateCall::isIdle);
        return calls.computeIfAbsent(
                peer,
                id -> new PrivateCall(
                        id, address, plane.newSession(CallKind.PRIVATE, id.toString()), air, policy, security, timers));
    }

    public List<MachineStatus> status() {
        return calls.values().stream().flatMap(call -> call.status().stream()).toList();
    }
}
