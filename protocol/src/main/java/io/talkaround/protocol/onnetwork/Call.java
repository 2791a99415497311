package io.talkaround.protocol.onnetwork;

import static java.util.Objects.requireNonNull;

import io.talkaround.protocol.body.McpttInfo;
import io.talkaround.protocol.body.McpttInfo.Parameter;
import io.talkaround.protocol.body.ResourceList;
import io.talkaround.protocol.common.CallKind;
import io.talkaround.protocol.common.CallType;
import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.common.Octets;
import io.talkaround.protocol.common.Refusal;
import io.talkaround.protocol.config.TimerName;
import io.talkaround.protocol.host.Event;
import io.talkaround.protocol.keys.Outcome;
import io.talkaround.protocol.sdp.KeyManagement;
import io.talkaround.protocol.sdp.NetworkSdp;
import io.talkaround.protocol.session.Ue;
import io.talkaround.protocol.signalling.Content;
import io.talkaround.protocol.signalling.Part;
import io.talkaround.protocol.signalling.Reply;
import io.talkaround.protocol.signalling.Session;
import io.talkaround.protocol.srtp.Protection;
import io.talkaround.protocol.srtp.Security;
import io.talkaround.protocol.time.MachineStatus;
import io.talkaround.protocol.time.Timer;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One on-demand session, from INVITE to BYE: a group call (TS 24.379 10.1.1.2) or a private call (11.1.1.2). */
final class Call implements Session.Listener, CallMedia.Owner {
    private static final Reply DECLINED =
            new Reply(480, "Temporarily Unavailable").withWarning("110 user declined the call invitation");

    private enum State {
        CALLING,
        /** The key of an incoming call is being opened, and the user knows nothing of it yet. */
        OPENING,
        INVITED,
        ESTABLISHED,
        ENDED
    }

    final Party party;
    final CallMedia media;
    final Modifications modifications;

    private final Uplink uplink;
    private final Ue ue;
    private final Urgency urgency;
    private final Calls calls;
    private final Timer unanswered;

    private State state = State.CALLING;

    private @Nullable Session session;
    private @Nullable NetworkSdp invitation;
    private @Nullable McpttId originator;
    private CallType requested = CallType.BASIC;
    private CallType told = CallType.BASIC;
    private boolean implicitRequest;
    private boolean ownBroadcast;

    Call(Uplink uplink, Party party, Protection protection, Calls calls) throws IOException {
        this.uplink = uplink;
        this.party = party;
        this.calls = calls;
        ue = uplink.ue;
        urgency = party.urgency();
        unanswered = ue.timers().timer(TimerName.TFP9, () -> hangUp("not answered"));
        media = new CallMedia(uplink, party, protection, this);
        modifications = new Modifications(uplink, this);
    }

    Session session() {
        return requireNonNull(session);
    }

    /** Whether the user has made it or taken it. */
    boolean isAnswered() {
        return state != State.OPENING && state != State.INVITED;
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
            Urgency.indicate(info, type, withAlert);
        }
        modifications.awaitInvite();
        unanswered.start();
        if (party.isPrivate() && ue.profile().privateCalls().srtp()) {
            ue.security().offerPck(party.id(), Outcome.of(offer -> onKeyMade(info, offer), this::onNoKey));
        } else {
            send(info, null);
        }
    }

    private void onKeyMade(McpttInfo info, Security.Offer offer) {
        media.protectWith(offer.protection());
        if (state == State.CALLING) send(info, offer.keyMessage());
    }

    private void onNoKey(String why) {
        if (state == State.CALLING) ue.fault("The private call cannot be protected. " + why);
        drop("security failure");
    }

    private void send(McpttInfo info, @Nullable Octets keyMessage) {
        boolean manual = party.isPrivate() && ue.profile().privateCalls().manualCommencement();
        Content invite = Uplink.requestToClients()
                .with("Accept", Part.SDP + ", " + McpttInfo.TYPE)
                .with("Answer-Mode", manual ? "Manual" : "Auto")
                .with(new Part(
                        Part.SDP,
                        KeyManagement.add(
                                media.negotiation.offer(implicitRequest).body(), keyMessage)))
                .with(info.toPart());
        if (urgency.type() != CallType.BASIC) invite = uplink.prioritised(invite, urgency.type());
        if (party.isPrivate()) invite = invite.with(ResourceList.of(List.of(party.name())));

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
        NetworkSdp answer = media.takeAnswer(reply.content());
        if (answer == null) {
            ue.fault("The server has answered the call with no AMR-WB speech that this radio can use.");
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
        modifications.proceed();
    }

    // ---- Terminating

    /** A private call that has to bring a key (11.1.1.2.1.2, TS 33.180 7.2.3). */
    void onKeyedInvite(Session incoming, Content invite, McpttInfo info, NetworkSdp offer) {
        session = incoming;
        state = State.OPENING;
        Consumer<Protection> opened = protection -> {
            media.protectWith(protection);
            if (state == State.OPENING) onInvite(incoming, invite, info, offer);
        };
        try {
            ue.security()
                    .takePck(
                            party.id(),
                            invite.body(Part.SDP).flatMap(KeyManagement::find),
                            Outcome.of(opened, this::refuseKey));
        } catch (Refusal refusal) {
            refuseKey(refusal.getMessage());
        }
    }

    private void refuseKey(String why) {
        if (state != State.OPENING) return;
        session().respond(Reply.NOT_AUTHENTIC);
        ue.security().onRefused("A private call from " + party.id(), why);
        drop("security failure");
    }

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

    @Override
    public void onRefreshDue() {
        modifications.refresh();
    }

    /** A NAT may have forgotten the ports, or moved them. A new offer makes a media relay learn them again. */
    @Override
    public void onNoMedia() {
        ue.fault("Somebody had the floor in " + party.name()
                + ", but no speech came. The radio sets up its media again.");
        media.keepAlive();
        onRefreshDue();
    }

    /** 10.1.1.2.1.6. A request that cannot be used changes nothing. */
    @Override
    public Reply onModified(Content request) {
        if (state != State.ESTABLISHED) return Reply.NOT_ACCEPTABLE;
        McpttInfo info = McpttInfo.ofOptional(request).orElse(null);
        if (info == null) return uplink.malformedXml();
        Content response = offerIfNoneIn(request);
        if (response == null) {
            NetworkSdp offer =
                    Negotiation.read(uplink, request).filter(media::suits).orElse(null);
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
        return request.body(Part.SDP).isEmpty() ? media.offer(false) : null;
    }

    @Override
    public void onLateAnswer(Content ack) {
        media.takeAnswer(ack);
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

    McpttInfo info() {
        return uplink.infoFor(party.id()).set(Parameter.SESSION_TYPE, party.isPrivate() ? "private" : "prearranged");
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
        if (!isAnswered()) session().respond(DECLINED);
        else if (session != null) session.end();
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
        boolean known = state != State.OPENING;
        state = State.ENDED;
        unanswered.stop();
        boolean downgradeWaits = modifications.drop();
        media.close();
        if (known) media.tell(Event.CALL_ENDED, null, 0, why);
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
