package io.talkaround.protocol.onnetwork;

import static java.util.Objects.requireNonNull;

import io.talkaround.protocol.body.McpttInfo;
import io.talkaround.protocol.body.McpttInfo.Parameter;
import io.talkaround.protocol.body.ResourceList;
import io.talkaround.protocol.common.CallKind;
import io.talkaround.protocol.common.CallType;
import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.config.TimerName;
import io.talkaround.protocol.host.Event;
import io.talkaround.protocol.sdp.FloorParameters;
import io.talkaround.protocol.sdp.NetworkSdp;
import io.talkaround.protocol.session.Ue;
import io.talkaround.protocol.signalling.Content;
import io.talkaround.protocol.signalling.Part;
import io.talkaround.protocol.signalling.Reply;
import io.talkaround.protocol.signalling.Session;
import io.talkaround.protocol.time.MachineStatus;
import io.talkaround.protocol.time.Timer;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Locale;
import java.util.Queue;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** One on-demand session, from INVITE to BYE: a group call (TS 24.379 10.1.1.2) or a private call (11.1.1.2). */
final class Call implements Session.Listener, CallMedia.Owner {
    private static final Reply DECLINED =
            new Reply(480, "Temporarily Unavailable").withWarning("110 user declined the call invitation");

    private enum State {
        CALLING,
        INVITED,
        ESTABLISHED,
        ENDED
    }

    final Party party;
    final CallMedia media;

    private final Uplink uplink;
    private final Ue ue;
    private final Urgency urgency;
    private final Calls calls;
    private final Timer unanswered;

    /** The re-INVITEs that wait for the request in progress. */
    private final Queue<Runnable> waiting = new ArrayDeque<>();

    private State state = State.CALLING;
    private boolean requestInProgress;
    private @Nullable Session session;
    private @Nullable NetworkSdp invitation;
    private @Nullable McpttId originator;
    private CallType requested = CallType.BASIC;
    private CallType told = CallType.BASIC;
    private boolean implicitRequest;
    private boolean ownBroadcast;
    private boolean downgradeWaits;

    Call(Uplink uplink, Party party, Calls calls) throws IOException {
        this.uplink = uplink;
        this.party = party;
        this.calls = calls;
        ue = uplink.ue;
        urgency = party.urgency();
        unanswered = ue.timers().timer(TimerName.TFP9, () -> hangUp("not answered"));
        media = new CallMedia(uplink, party, this);
    }

    boolean awaitsUser() {
        return state == State.INVITED;
    }

    boolean isCalling() {
        return state == State.CALLING;
    }

    boolean isOwnBroadcast() {
        return ownBroadcast;
    }

    // ---- Originating

    /** 10.1.1.2.1.1, 11.1.1.2.1.1. */
    void invite(CallType type, boolean withAlert, boolean withFloor) {
        requested = type;
        implicitRequest = withFloor;
        originator = ue.id();
        ownBroadcast = party.kind() == CallKind.BROADCAST;
        McpttInfo info = info();
        if (ownBroadcast) info.set(Parameter.BROADCAST, true);
        if (type != CallType.BASIC) {
            urgency.request(type);
            indicate(info, type, withAlert);
        }
        boolean manual = party.isPrivate() && ue.profile().privateCalls().manualCommencement();
        Content invite = Uplink.requestToClients()
                .with("Accept", Part.SDP + ", " + McpttInfo.TYPE)
                .with("Answer-Mode", manual ? "Manual" : "Auto")
                .with(media.negotiation.offer(withFloor))
                .with(info.toPart());
        if (urgency.type() != CallType.BASIC) invite = prioritised(invite, urgency.type());
        if (party.isPrivate()) invite = invite.with(ResourceList.of(List.of(party.name())));
        requestInProgress = true;
        unanswered.start();
        session = uplink.signalling.invite(uplink.network.psi(), invite, this);
    }

    @Override
    public void onRinging() {
        if (!party.isPrivate()) return;
        media.tell(Event.CALL_RINGING, null, 0, null);
        ue.transmitter().onRinging(media);
    }

    @Override
    public void onReply(Reply reply) {
        if (requested != CallType.BASIC) urgency.onRequestAnswered(requested, reply.isSuccess());
        if (!reply.isSuccess()) {
            uplink.refused(party, "the call", reply);
            drop(reply.explanation());
            return;
        }
        McpttInfo.of(reply.content()).ifPresent(urgency::follow);
        NetworkSdp answer = takeAnswer(reply.content());
        if (answer == null) {
            uplink.fault("The server has answered the call with no AMR-WB speech that this radio can use.");
            hangUp("media failure");
            return;
        }
        establish();
        if (implicitRequest && media.hasFloorControl()) {
            media.floor.beginImplicitRequest();
            media.floor.onImplicitRequestAnswered(
                    answer.parameters().implicitRequest(), answer.parameters().granted());
        } else if (media.wantsToTalk()) {
            media.requestFloor();
        }
        proceed();
    }

    private @Nullable NetworkSdp takeAnswer(Content message) {
        NetworkSdp answer = Negotiation.read(uplink, message).orElse(null);
        if (answer == null) return null;
        media.negotiation.onAnswer(answer);
        media.connect(answer);
        return answer;
    }

    // ---- Terminating

    /** 10.1.1.2.1.2, 11.1.1.2.1.2, 6.2.3. */
    void onInvite(Session incoming, Content invite, McpttInfo info, NetworkSdp offer) {
        session = incoming;
        invitation = offer;
        originator = info.id(Parameter.CALLING_USER).orElse(null);
        state = State.INVITED;
        urgency.followInvitation(info);
        boolean forced = invite.token("Priv-Answer-Mode").orElse("").equalsIgnoreCase("Auto");
        boolean manual = invite.token("Answer-Mode").orElse("").equalsIgnoreCase("Manual");
        boolean ask = !forced && (manual || ue.profile().user().askBefore().contains(party.kind()));
        media.tell(Event.CALL_INCOMING, originator, ask ? 1 : 0, null);
        if (!ask) {
            accept();
            return;
        }
        incoming.respond(
                party.isPrivate()
                        ? new Reply(180, "Ringing")
                        : new Reply(183, "Session Progress", Content.NONE.with("P-Answer-State", "Unconfirmed")));
        unanswered.startFor(ue.profile()
                .timing()
                .of(party.isPrivate() ? TimerName.TFP2 : TimerName.TFG4)
                .toNanos());
    }

    void accept() {
        if (!awaitsUser()) return;
        NetworkSdp offer = requireNonNull(invitation);
        Content answer = Content.NONE.with(media.negotiation.answer(offer));
        requireNonNull(session)
                .respond(new Reply(200, "OK", party.isPrivate() ? answer : answer.with("P-Answer-State", "Confirmed")));
        media.connect(offer);
        establish();
    }

    private void establish() {
        unanswered.stop();
        state = State.ESTABLISHED;
        told = urgency.type();
        media.tell(Event.CALL_STARTED, originator, 0, null);
    }

    // ---- Changing

    /** 10.1.1.2.1.3, 11.1.1.2.1.5. It asks for the floor if the user's PTT is down for this call when it is sent. */
    void upgrade(CallType type, boolean withAlert) {
        urgency.request(type);
        inTurn(() -> {
            boolean withFloor = media.wantsToTalk() && media.hasFloorControl();
            if (withFloor) media.floor.beginImplicitRequest();
            Content request = prioritised(offer(withFloor), type)
                    .with(indicate(info(), type, withAlert).toPart());
            modify(request, (reply, answer) -> {
                urgency.onRequestAnswered(type, reply.isSuccess());
                if (!reply.isSuccess()) uplink.refused(party, "the upgrade", reply);
                tellType(ue.id());
                if (!withFloor) return;
                if (!reply.isSuccess()) media.floor.onImplicitRequestRefused();
                else
                    media.floor.onImplicitRequestAnswered(
                            answer != null && answer.implicitRequest(), answer != null && answer.granted());
            });
        });
    }

    /** 10.1.1.2.1.4, 10.1.1.2.1.5, 11.1.1.2.1.4. An alert that stands is left alone. */
    void downgrade(boolean alertStands) {
        CallType ended = urgency.type();
        urgency.cancel(ended);
        McpttInfo info = info().set(Urgency.indicationOf(ended), false);
        if (ended == CallType.EMERGENCY && !alertStands)
            info.set(Parameter.ALERT, false); // TS 36.579-2 table 6.1.1.1.3.3-9
        downgradeWaits = true;
        inTurn(() -> {
            downgradeWaits = false;
            modify(prioritised(offer(false), CallType.BASIC).with(info.toPart()), (reply, answer) -> {
                urgency.onCancelAnswered(ended, reply.isSuccess());
                if (!reply.isSuccess()) uplink.refused(party, "the downgrade", reply);
                tellType(ue.id());
            });
        });
    }

    @Override
    public void onRefreshDue() {
        if (!requestInProgress) modify(offer(false), (reply, answer) -> {});
    }

    /** A NAT may have forgotten the ports, or moved them. A new offer makes a media relay learn them again. */
    @Override
    public void onNoMedia() {
        uplink.fault("Somebody had the floor in " + party.name()
                + ", but no speech came. The radio sets up its media again.");
        media.keepAlive();
        onRefreshDue();
    }

    private void inTurn(Runnable request) {
        if (requestInProgress) waiting.add(request);
        else request.run();
    }

    private void modify(Content request, BiConsumer<Reply, @Nullable FloorParameters> onAnswered) {
        requestInProgress = true;
        requireNonNull(session).modify(request, reply -> {
            // With an unusable answer the media stay as they were.
            NetworkSdp answer = reply.isSuccess() ? takeAnswer(reply.content()) : null;
            onAnswered.accept(reply, answer == null ? null : answer.parameters());
            proceed();
        });
    }

    private void proceed() {
        requestInProgress = false;
        media.onSettled();
        if (!waiting.isEmpty()) waiting.remove().run();
    }

    /** 10.1.1.2.1.6. A request that cannot be used changes nothing. */
    @Override
    public Reply onModified(Content request) {
        if (state != State.ESTABLISHED) return Reply.NOT_ACCEPTABLE;
        McpttInfo info = McpttInfo.ofOptional(request).orElse(null);
        if (info == null) return uplink.malformedXml();
        Content response = offerIfNoneIn(request);
        if (response == null) {
            NetworkSdp offer = Negotiation.read(uplink, request).orElse(null);
            if (offer == null) return Reply.NOT_ACCEPTABLE;
            response = Content.NONE.with(media.negotiation.answer(offer));
            media.connect(offer);
            media.onSettled();
        }
        calls.followAlert(party, info, request);
        follow(info);
        return new Reply(200, "OK", response);
    }

    private @Nullable Content offerIfNoneIn(Content request) {
        return request.body(Part.SDP).isEmpty() ? offer(false) : null;
    }

    @Override
    public void onLateAnswer(Content ack) {
        takeAnswer(ack);
        media.onSettled();
    }

    /** 6.2.8.1.13. */
    @Override
    public void onInfo(Content request) {
        McpttInfo.of(request).ifPresent(this::follow);
    }

    void follow(McpttInfo info) {
        urgency.follow(info);
        tellType(info.id(Parameter.CALLING_USER).orElse(null));
    }

    /** Only what the server has confirmed. */
    void tellType(@Nullable McpttId changer) {
        if (state != State.ESTABLISHED || urgency.isPending() || urgency.type() == told) return;
        told = urgency.type();
        media.tell(Event.CALL_TYPE, changer, 0, null);
    }

    private McpttInfo info() {
        return uplink.infoFor(party.id()).set(Parameter.SESSION_TYPE, party.isPrivate() ? "private" : "prearranged");
    }

    private static McpttInfo indicate(McpttInfo info, CallType type, boolean withAlert) {
        if (type == CallType.EMERGENCY) info.set(Parameter.ALERT, withAlert);
        return info.set(Urgency.indicationOf(type), true);
    }

    private Content offer(boolean withFloor) {
        return Content.NONE.with(media.negotiation.offer(withFloor));
    }

    private Content prioritised(Content request, CallType type) {
        return request.with("Resource-Priority", uplink.network.resourcePriority(type));
    }

    // ---- Ending

    /** TS 24.380 6.2.4.6.4 step 6. */
    @Override
    public void onListening() {
        if (ownBroadcast) hangUp("completed");
    }

    /** 6.2.4.1. */
    void hangUp(String why) {
        if (state == State.ENDED) return;
        if (awaitsUser()) requireNonNull(session).respond(DECLINED);
        else requireNonNull(session).end();
        drop(why);
    }

    /** 6.2.6. */
    @Override
    public void onEnded(String why) {
        drop(why);
    }

    /** Ends the call with nothing sent. */
    void drop(String why) {
        if (state == State.ENDED) return;
        state = State.ENDED;
        unanswered.stop();
        waiting.clear();
        media.close();
        media.tell(Event.CALL_ENDED, null, 0, why);
        calls.remove(this);
        // Else the group would stay in an emergency that the user has ended.
        boolean unsent = downgradeWaits && party.kind() == CallKind.GROUP && urgency.isBeingCancelled();
        urgency.settle(unsent);
        if (unsent && urgency.isBeingCancelled()) calls.downgradeWithoutCall(party);
    }

    List<MachineStatus> status() {
        return List.of(
                MachineStatus.of(
                                "session",
                                party.kind(),
                                party.name(),
                                state.name().toLowerCase(Locale.ROOT))
                        .storing("originating user", originator)
                        .storing("call type", urgency.type()),
                media.floor.status(party.name()));
    }
}
