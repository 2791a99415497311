package io.talkaround.protocol.onnetwork;

import static java.util.Objects.requireNonNull;

import io.talkaround.protocol.client.Client;
import io.talkaround.protocol.client.Refusals;
import io.talkaround.protocol.client.UserInEmergency;
import io.talkaround.protocol.common.CallKind;
import io.talkaround.protocol.common.CallType;
import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.common.Refusal;
import io.talkaround.protocol.config.Group;
import io.talkaround.protocol.config.Network;
import io.talkaround.protocol.config.Permission;
import io.talkaround.protocol.floormessage.FloorCause;
import io.talkaround.protocol.host.Event;
import io.talkaround.protocol.host.MediaChannel;
import io.talkaround.protocol.session.Ue;
import io.talkaround.protocol.signalling.Signalling;
import io.talkaround.protocol.talk.Talkpath;
import io.talkaround.protocol.talk.Transmitter;
import io.talkaround.protocol.time.MachineStatus;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** One radio's on-network MCPTT client. It is affiliated to all of its groups, and takes part in all of their calls. */
public final class OnNetworkClient implements Client {
    /** Whoever decides which mode the radio is in. */
    public interface Watcher {
        /** On a loss, the calls are still there to be looked at. */
        void onService(boolean available);

        /** Asked for each invitation. */
        boolean takesCalls();
    }

    private final Ue ue;
    private final Transmitter transmitter;
    private final Uplink uplink;
    private final Service service;
    private final Calls calls;
    private final Map<McpttId, Membership> groups = new LinkedHashMap<>();
    private Membership selected;

    public OnNetworkClient(
            Ue ue, Network network, Signalling signalling, MediaChannel.Opener channels, Watcher watcher) {
        this.ue = ue;
        transmitter = ue.transmitter();
        uplink = new Uplink(ue, network, signalling, channels);
        service = new Service(uplink, available -> {
            if (available) groups.values().forEach(group -> group.alert().onService());
            watcher.onService(available);
        });
        calls = new Calls(uplink, service, groups);
        for (Group group : ue.profile().groups())
            groups.put(group.id(), Membership.of(group, uplink, service::isInService));
        selected = groups.values().iterator().next();
        signalling.listen(new Inbox(uplink, service, calls, groups, watcher));
    }

    @Override
    public void pressPtt() throws Refusal {
        Call call = answeredPrivateCall();
        Call broadcast = calls.with(selected.broadcast());
        if (call == null && broadcast != null && broadcast.isOwnBroadcast()) call = broadcast;
        if (call == null
                && broadcast != null
                && !broadcast.awaitsUser()
                && selected.urgency().type() == CallType.BASIC) {
            broadcast.media.tell(Event.FLOOR_DENIED, null, FloorCause.DENY_RECEIVE_ONLY, null);
            return;
        }
        transmitter.press((call == null ? join(selected, CallType.BASIC, true) : call).media);
    }

    @Override
    public void releasePtt() {
        Talkpath path = transmitter.path();
        transmitter.release();
        if (path instanceof CallMedia media) media.onSettled();
    }

    @Override
    public void callGroup(String name) throws Refusal {
        select(name);
        Call call = join(selected, CallType.BASIC, true);
        if (call.isCalling()) transmitter.holdFor(call.media, false);
    }

    /** The group's call, which is started or accepted if need be. A user in an emergency starts emergency calls. */
    private Call join(Membership group, CallType wanted, boolean withFloor) throws Refusal {
        ue.security().of(group.config()).require();
        Call call = calls.with(group.party());
        if (call != null) {
            call.accept();
            return call;
        }
        CallType type = ue.typeOfNewCall(group.config(), wanted, inEmergency());
        call = calls.open(group.party());
        call.invite(type, group.alert().isRaised(), withFloor);
        return call;
    }

    @Override
    public void callBroadcast(String name) throws Refusal {
        Membership group = named(name);
        ue.require(Permission.BROADCAST);
        Ue.require(Permission.BROADCAST, group.config());
        ue.security().of(group.config()).require();
        if (calls.with(group.broadcast()) != null)
            throw new Refusal("Group " + name + " has a broadcast call already.");
        select(name);
        Call call = calls.open(group.broadcast());
        call.invite(CallType.BASIC, false, true);
        transmitter.holdFor(call.media, false);
    }

    @Override
    public void callPrivate(McpttId peer) throws Refusal {
        ue.require(Permission.PRIVATE_CALL);
        if (peer.equals(ue.id())) throw new Refusal("That is this radio's own user.");
        if (calls.privateCall() != null) throw new Refusal("There is a private call already. Hang up first.");
        Call call = calls.open(Party.of(peer));
        call.invite(
                inEmergency() && ue.may(Permission.PRIVATE_EMERGENCY) ? CallType.EMERGENCY : CallType.BASIC,
                false,
                true);
        transmitter.holdFor(call.media, false);
    }

    @Override
    public void upgrade(CallType type) throws Refusal {
        Call call = answeredPrivateCall();
        if (call != null) {
            if (type != CallType.EMERGENCY) throw new Refusal("A private call cannot be an imminent peril call.");
            ue.require(Permission.PRIVATE_EMERGENCY);
        } else {
            if (calls.with(selected.party()) != null && isUpgrade(selected.urgency(), type))
                ue.requireUpgrade(selected.config(), type);
            call = join(selected, type, true);
        }
        if (!isUpgrade(call.party.urgency(), type)) {
            transmitter.press(call.media);
            return;
        }
        if (call.media.hasFloorControl() && !call.isCalling()) {
            call.media.floor.beginImplicitRequest();
            transmitter.holdFor(call.media, false);
        } else {
            transmitter.press(call.media);
        }
        call.modifications.upgrade(
                type, !call.party.isPrivate() && selected.alert().isRaised());
    }

    /** A second user's emergency is news to the server, although the call's type stays. */
    private static boolean isUpgrade(Urgency urgency, CallType wanted) {
        return wanted.outranks(urgency.own())
                && (urgency.isBeingCancelled() || !urgency.type().outranks(wanted));
    }

    @Override
    public void carryOn(String name, CallType type) throws Refusal {
        Membership group = named(name);
        Call call = join(group, type, false);
        if (isUpgrade(group.urgency(), type))
            call.modifications.upgrade(type, group.alert().isRaised());
    }

    @Override
    public void downgrade() throws Refusal {
        Call privateCall = answeredPrivateCall();
        Party party = privateCall == null ? selected.party() : privateCall.party;
        Urgency urgency = party.urgency();
        CallType ended = urgency.type();
        if (ended == CallType.BASIC)
            throw new Refusal(party.name() + " has no emergency or imminent peril call to downgrade.");
        if (urgency.isBeingCancelled()) return;
        if (urgency.own() != ended) {
            Permission ofGroup =
                    ended == CallType.EMERGENCY ? Permission.EMERGENCY_CANCEL : Permission.IMMINENT_PERIL_CANCEL;
            ue.require(party.isPrivate() ? Permission.PRIVATE_EMERGENCY_CANCEL : ofGroup);
        }
        Call call = calls.with(party);
        if (call != null && !call.awaitsUser())
            call.modifications.downgrade(!ownAlerts().isEmpty());
        else calls.downgradeWithoutCall(party);
    }

    @Override
    public void raiseAlert(String name) throws Refusal {
        Membership group = named(name);
        ue.require(Permission.ALERT);
        Ue.require(Permission.ALERT, group.config());
        group.alert().raise();
    }

    @Override
    public void cancelAlert() throws Refusal {
        if (ownAlerts().isEmpty()) throw Refusals.noAlert();
        ue.require(Permission.ALERT_CANCEL);
        for (Membership group : groups.values()) {
            if (group.alert().isRaised()) group.alert().cancel();
        }
    }

    @Override
    public void accept() throws Refusal {
        Call call = awaitingUser("accept");
        if (call.party.kind() == CallKind.GROUP) select(call.party.name());
        call.accept();
    }

    @Override
    public void reject() throws Refusal {
        awaitingUser("reject").hangUp("rejected");
    }

    @Override
    public void hangUp() throws Refusal {
        Call call = calls.privateCall();
        if (call == null || !(call.isAnswered() || call.awaitsUser())) call = calls.with(selected.broadcast());
        if (call == null) {
            call = calls.list().stream()
                    .filter(each -> each.party.kind() == CallKind.BROADCAST)
                    .findFirst()
                    .orElse(calls.with(selected.party()));
        }
        if (call == null) throw Refusals.noCall();
        transmitter.beforeLeaving(call.media);
        call.hangUp(call.awaitsUser() ? "rejected" : "hung up");
    }

    @Override
    public void select(String name) throws Refusal {
        selected = named(name);
        ue.scanner().select(selectedGroup());
    }

    @Override
    public void askQueuePosition() throws Refusal {
        CallMedia media = mediaInUse();
        if (media == null || media.access() != Talkpath.Access.QUEUED) throw Refusals.notQueued();
        media.floor.askQueuePosition();
    }

    @Override
    public void cancelQueuedRequest() throws Refusal {
        CallMedia media = mediaInUse();
        Set<Talkpath.Access> waiting =
                EnumSet.of(Talkpath.Access.REQUESTED, Talkpath.Access.QUEUED, Talkpath.Access.OFFERED);
        if (media == null || !waiting.contains(media.access())) throw Refusals.notQueued();
        media.releaseFloor();
    }

    @Override
    public void switchOff() {
        transmitter.finishNow();
        calls.list().forEach(call -> call.hangUp("switched off"));
        service.logOff();
    }

    /** Service is gone. The user's own emergencies wait for its return, unless direct mode takes them over. */
    public void leaveCalls() {
        calls.list().forEach(call -> call.hangUp("service lost"));
        groups.values().forEach(group -> {
            if (uplink.network.pinned()) group.urgency().keepOwn();
            else group.urgency().clear();
        });
    }

    /** The access token has changed. */
    public void authoriseAgain() {
        service.authoriseAgain();
    }

    /** That user's alert has been cancelled off-network. */
    public void forgetAlert(String group, McpttId user) {
        for (Membership each : groups.values()) {
            if (each.config().name().equals(group)) each.alert().forget(user);
        }
    }

    @Override
    public String selectedGroup() {
        return selected.config().name();
    }

    @Override
    public List<String> ownAlerts() {
        return groups.values().stream()
                .filter(group -> group.alert().isRaised())
                .map(group -> group.party().name())
                .toList();
    }

    @Override
    public List<UserInEmergency> usersInEmergency() {
        return groups.values().stream()
                .flatMap(group -> group.alert().usersInEmergency().stream())
                .toList();
    }

    @Override
    public Map<String, CallType> ownUrgentCalls() {
        Map<String, CallType> urgent = new LinkedHashMap<>();
        for (Membership group : groups.values()) {
            if (group.urgency().own() != CallType.BASIC)
                urgent.put(group.party().name(), group.urgency().own());
        }
        return urgent;
    }

    @Override
    public List<MachineStatus> status() {
        List<MachineStatus> all = new ArrayList<>();
        for (Call call : calls.list()) {
            all.addAll(call.status());
            if (call.party.isPrivate()) all.addAll(call.party.urgency().status(call.party));
        }
        for (Membership group : groups.values()) {
            all.add(service.status(group.config()));
            all.addAll(group.urgency().status(group.party()));
            all.add(group.alert().status());
        }
        return all;
    }

    /** The MCPTT emergency state (G.1). */
    private boolean inEmergency() {
        return ownUrgentCalls().containsValue(CallType.EMERGENCY)
                || !ownAlerts().isEmpty();
    }

    private @Nullable Call answeredPrivateCall() {
        Call call = calls.privateCall();
        return call == null || !call.isAnswered() ? null : call;
    }

    private @Nullable CallMedia mediaInUse() {
        Call call = answeredPrivateCall();
        if (call == null) call = calls.with(selected.party());
        return call == null ? null : call.media;
    }

    private Call awaitingUser(String verb) throws Refusal {
        return calls.list().stream()
                .filter(Call::awaitsUser)
                .min(Comparator.comparing((Call call) -> !call.party.isPrivate())
                        .thenComparing(call -> !call.party.name().equals(selectedGroup())))
                .orElseThrow(() -> Refusals.noIncomingCall(verb));
    }

    private Membership named(String name) throws Refusal {
        return requireNonNull(groups.get(ue.groupNamed(name).id()));
    }
}
