package io.talkaround.protocol.privatecall;

import io.talkaround.protocol.common.CallType;
import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.common.Refusal;
import io.talkaround.protocol.config.Group;
import io.talkaround.protocol.config.Member;
import io.talkaround.protocol.config.Permission;
import io.talkaround.protocol.host.Tally;
import io.talkaround.protocol.monp.MonpMessage.PrivateReject;
import io.talkaround.protocol.monp.MonpMessage.SetupRequest;
import io.talkaround.protocol.monp.MonpMessage.ToPeer;
import io.talkaround.protocol.session.Ue;
import io.talkaround.protocol.srtp.Protection;
import io.talkaround.protocol.time.MachineStatus;
import java.io.IOException;
import java.net.InetAddress;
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

    private final Ue ue;
    private final Map<McpttId, PrivateCall> calls = new LinkedHashMap<>();
    private final Map<McpttId, InetAddress> configured = new HashMap<>();
    private final Map<McpttId, InetAddress> learnt = new LinkedHashMap<>();
    private final KeyedOffers offers;
    private @Nullable PrivateCall latest;

    public PrivateLine(Ue ue) throws IOException {
        this.ue = ue;
        for (Group group : ue.profile().groups()) {
            for (Member member : group.members()) {
                if (member.address() != null) configured.put(member.id(), member.address());
            }
        }
        offers = new KeyedOffers(ue, this::onNewCall);
        Protection outsideCalls =
                ue.profile().privateCalls().srtp() ? ue.security().keyless() : Protection.NONE;
        ue.keepListening(Dialogue.ownPorts(ue), outsideCalls, () -> {});
    }

    /** Ends whatever call there is. */
    public void release() {
        offers.abandon();
        PrivateCall call = active();
        if (call != null) call.release();
    }

    /** The call that the user is in, is making or is being offered. */
    public @Nullable PrivateCall active() {
        return latest != null && latest.isActive() ? latest : null;
    }

    /** MONP has no look-up, so the address that a user was heard from stands in for ProSe discovery. */
    public void learn(McpttId user, InetAddress address) {
        learnt.remove(user);
        if (learnt.size() == MAX_LEARNT_ADDRESSES)
            learnt.remove(learnt.keySet().iterator().next());
        learnt.put(user, address);
    }

    public PrivateCall call(McpttId peer, boolean inEmergency) throws Refusal {
        ue.require(Permission.PRIVATE_CALL);
        if (peer.equals(ue.id())) throw new Refusal("That is this radio's own ID.");
        if (active() != null) throw new Refusal("There is a private call already; hang up first.");
        InetAddress address = configured.getOrDefault(peer, learnt.get(peer));
        if (address == null) {
            throw new Refusal("No address is known for " + peer + "; list the user with one among a group's members.");
        }
        if (ue.profile().privateCalls().srtp()) ue.security().requireIdentity();
        PrivateCall call = machineFor(peer, address);
        latest = call;
        call.initiate(
                address, inEmergency && ue.may(Permission.PRIVATE_EMERGENCY) ? CallType.EMERGENCY : CallType.BASIC);
        return call;
    }

    public void onMessage(ToPeer message, InetAddress from) {
        boolean calling = message.caller().equals(ue.id());
        if (calling == message.callee().equals(ue.id())) {
            ue.tally().count(Tally.Of.MISDIRECTED_CALL_CONTROL);
            return;
        }
        McpttId peer = calling ? message.callee() : message.caller();
        offers.onMessage(message);
        PrivateCall known = calls.get(peer);
        if (known != null && known.isCall(message.callId())) known.onMessage(message);
        else if (!calling && message instanceof SetupRequest request && (known == null || !known.isActive()))
            onRequest(request, from);
    }

    /** A busy radio spends no arithmetic on the key. */
    private void onRequest(SetupRequest request, InetAddress from) {
        if (active() == null) offers.onRequest(request, from);
        else onNewCall(request, from, Protection.NONE);
    }

    private void onNewCall(SetupRequest request, InetAddress from, Protection protection) {
        learn(request.caller(), from);
        if (active() != null) {
            Dialogue.reject(ue, request, PrivateReject.Reason.BUSY, from);
        } else if (calls.values().stream().filter(call -> !call.isIdle()).count() >= MAX_PEERS) {
            ue.tally().count(Tally.Of.OVER_LIMIT);
        } else {
            latest = machineFor(request.caller(), from);
            latest.onNewCall(request, from, protection);
            return;
        }
        ue.security().release(protection);
    }

    private PrivateCall machineFor(McpttId peer, InetAddress address) {
        calls.values().removeIf(PrivateCall::isIdle);
        return calls.computeIfAbsent(peer, id -> new PrivateCall(ue, id, address));
    }

    public List<MachineStatus> status() {
        return calls.values().stream().flatMap(call -> call.status().stream()).toList();
    }
}
