package io.talkaround.protocol.onnetwork.call;

import static java.util.Objects.requireNonNull;

import io.talkaround.protocol.client.Call;
import io.talkaround.protocol.common.CallKind;
import io.talkaround.protocol.common.CallType;
import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.common.Octets;
import io.talkaround.protocol.common.Refusal;
import io.talkaround.protocol.config.TimerName;
import io.talkaround.protocol.host.Event;
import io.talkaround.protocol.media.sdp.KeyManagement;
import io.talkaround.protocol.media.sdp.NetworkSdp;
import io.talkaround.protocol.media.speech.Talkpath;
import io.talkaround.protocol.onnetwork.body.McpttInfo;
import io.talkaround.protocol.onnetwork.body.McpttInfo.Parameter;
import io.talkaround.protocol.onnetwork.body.ResourceList;
import io.talkaround.protocol.onnetwork.service.Uplink;
import io.talkaround.protocol.onnetwork.signalling.Content;
import io.talkaround.protocol.onnetwork.signalling.Part;
import io.talkaround.protocol.onnetwork.signalling.Reply;
import io.talkaround.protocol.onnetwork.signalling.Session;
import io.talkaround.protocol.security.keys.Outcome;
import io.talkaround.protocol.security.srtp.Protection;
import io.talkaround.protocol.security.srtp.Security;
import io.talkaround.protocol.time.MachineStatus;
import io.talkaround.protocol.time.Timer;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One on-demand session, from INVITE to BYE: a group call (TS 24.379 10.1.1.2, 10.1.2.2) or a private call (11.1.1.2). */
final class NetworkCall implements Call, Session.Listener, CallMedia.Owner {
    private static final Reply DECLINED =
            new Reply(480, "Temporarily Unavailable").withWarning("110 user declined the call invitation");

    final Party party;
    final CallMedia media;
    final Modifications modifications;

    private final Uplink uplink;
    private final Urgency urgency;
    private final Sessions calls;
    private final Timer unanswered;
    private final FloorHints hints;
    private final @Nullable Chat chat;

    private Phase phase = Phase.CONNECTING;

    private @Nullable Session session;
    private @Nullable NetworkSdp invitation;
    private @Nullable McpttId originator;
    private CallType requested = CallType.BASIC;
    private CallType told = CallType.BASIC;
    private CallType forgotten = CallType.BASIC;
    private boolean implicitRequest;
    private boolean ownBroadcast;
    private boolean unasked;

    NetworkCall(Sessions calls, Party party, Protection protection) throws IOException {
        uplink = calls.uplink;
        this.party = party;
        this.calls = calls;
        urgency = party.urgency();
        chat = calls.chatOf(party);
        unanswered = uplink.timers.timer(TimerName.TFP9, () -> hangUp("not answered"));
        hints = new FloorHints(uplink.timers, urgency, () -> tellType(null));
        media = new CallMedia(calls, party, protection, this);
        modifications = new Modifications(uplink, this);
    }

    Session session() {
        return requireNonNull(session);
    }

    @Override
    public Phase phase() {
        return phase;
    }

    @Override
    public Talkpath path() {
        return media;
    }

    @Override
    public boolean isSending() {
        return ownBroadcast && !isNormal();
    }

    /** Whether the server has made an ordinary group call of this broadcast. */
    boolean isNormal() {
        return media.floor.isMarkedNormal();
    }

    @Override
    public boolean isReceiving() {
        return party.kind() == CallKind.BROADCAST && !ownBroadcast && !isNormal() && phase.isAnswered();
    }

    @Override
    public boolean isStanding() {
        return chat != null && chat.isChat();
    }

    // ---- Originating

    /** The radio enters a chat group's session by itself. */
    void joinUnasked(CallType type) {
        unasked = true;
        invite(type, false);
    }

    /** Whether the user has no part in it so far, and so need not hear of its failure. */
    private boolean isUnnoticed() {
        return unasked && phase == Phase.CONNECTING && !media.wantsToTalk() && urgency.own() == CallType.BASIC;
    }

    /** 10.1.1.2.1.1, 11.1.1.2.1.1. */
    void invite(CallType type, boolean withFloor) {
        requested = type;
        implicitRequest = withFloor;
        originator = uplink.policy.id();
        ownBroadcast = party.kind() == CallKind.BROADCAST;
        McpttInfo info = info();
        if (ownBroadcast) {
            urgency.clear(); // of another user's broadcast before it
            info.set(Parameter.BROADCAST, true);
        }
        if (type != CallType.BASIC) urgency.request(type);
        if (!unasked && type == CallType.BASIC) calls.location.onCall(party.kind());
        modifications.awaitInvite();
        unanswered.start();
        if (party.isPrivate() && uplink.policy.profile().privateCalls().srtp()) {
            calls.security.offerPck(party.id(), Outcome.of(offer -> onKeyMade(info, offer), this::onNoKey));
        } else {
            send(info, null);
        }
    }

    private void onKeyMade(McpttInfo info, Security.Offer offer) {
        media.protectWith(offer.protection());
        if (phase == Phase.CONNECTING) send(info, offer.keyMessage());
    }

    private void onNoKey(String why) {
        if (phase == Phase.CONNECTING) uplink.notices.fault("The private call cannot be protected. " + why);
        drop("security failure");
    }

    private void send(McpttInfo info, @Nullable Octets keyMessage) {
        boolean manual =
                party.isPrivate() && uplink.policy.profile().privateCalls().manualCommencement();
        Content invite = Uplink.requestToClients()
                .with("Accept", Part.SDP + ", " + McpttInfo.TYPE)
                .with("Answer-Mode", manual ? "Manual" : "Auto")
                .with(new Part(
                        Part.SDP,
                        KeyManagement.add(
                                media.negotiation.offer(implicitRequest).body(), keyMessage)));
        invite = prioritised(indicating(invite, info, requested, implicitRequest));
        if (party.isPrivate()) invite = invite.with(ResourceList.of(List.of(party.name())));

        session = uplink.signalling.invite(uplink.network.psi(), invite, this);
    }

    /** Adds the bodies that ask for that type (6.2.8.1.1, 6.2.8.1.9), with the position of a user who alerts or talks. */
    Content indicating(Content request, McpttInfo info, CallType type, boolean withFloor) {
        boolean alert = type == CallType.EMERGENCY && calls.hasOwnAlert(party);
        if (type == CallType.EMERGENCY) info.set(Parameter.ALERT, alert);
        if (type != CallType.BASIC) info.set(Urgency.indicationOf(type), true);
        Content whole = request.with(info.toPart());
        if (alert) return uplink.located(whole);
        return withFloor ? uplink.talkerLocated(whole, type) : whole;
    }

    /** 10.1.1.2.1.1 steps 12 and 13. A broadcast has the priority of its group. */
    Content prioritised(Content request) {
        CallType type = ownBroadcast ? calls.typeOfGroup(party) : urgency.type();
        return type == CallType.BASIC ? request : uplink.prioritised(request, type);
    }

    @Override
    public void onRinging() {
        if (!party.isPrivate()) return;
        media.tell(Event.CALL_RINGING, null, 0, null);
        media.onRinging();
    }

    @Override
    public void onReply(Reply reply) {
        // An emergency that stays unanswered stands, and goes with the join.
        boolean joinFollows = !reply.isSuccess() && chat != null && chat.onRefused(reply);
        if (requested != CallType.BASIC && !joinFollows) urgency.onRequestAnswered(requested, reply.isSuccess());
        if (!reply.isSuccess()) {

            if (isUnnoticed()) uplink.weigh(reply);
            else party.tellRefused(uplink, "the call", reply);
            drop(reply.explanation());
            return;
        }
        McpttInfo.of(reply.content()).ifPresent(urgency::follow);
        NetworkSdp answer = media.takeAnswer(reply.content());
        if (answer == null) {
            failMedia();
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

    private void failMedia() {
        uplink.notices.fault("The server has answered the call with no AMR-WB speech that this radio can use.");
        hangUp("media failure");
    }

    // ---- Terminating

    /** A private call that has to bring a key (11.1.1.2.1.2, TS 33.180 7.2.3). */
    void onKeyedInvite(Session incoming, Content invite, McpttInfo info, @Nullable NetworkSdp offer) {
        session = incoming;
        phase = Phase.OPENING;
        Consumer<Protection> opened = protection -> {
            media.protectWith(protection);
            if (phase == Phase.OPENING) onInvite(incoming, invite, info, offer);
        };
        try {
            calls.security.takePck(
                    party.id(),
                    invite.body(Part.SDP).flatMap(KeyManagement::find),
                    Outcome.of(opened, this::refuseKey));
        } catch (Refusal refusal) {
            refuseKey(refusal.getMessage());
        }
    }

    private void refuseKey(String why) {
        if (phase != Phase.OPENING) return;
        session().respond(Reply.NOT_AUTHENTIC);
        calls.security.onRefused("A private call from " + party.id(), why);
        drop("security failure");
    }

    /** 10.1.1.2.1.2, 11.1.1.2.1.2, 6.2.3. */
    void onInvite(Session incoming, Content invite, McpttInfo info, @Nullable NetworkSdp offer) {
        session = incoming;
        invitation = offer;
        media.negotiation.onDescription(invite, true);
        originator = info.id(Parameter.CALLING_USER).orElse(null);
        phase = Phase.INCOMING;
        forgotten = urgency.followInvitation(info);
        told = urgency.type();
        boolean forced = invite.token("Priv-Answer-Mode").orElse("").equalsIgnoreCase("Auto");
        boolean manual = invite.token("Answer-Mode").orElse("").equalsIgnoreCase("Manual");
        boolean ask = !forced && (manual || uplink.policy.asksBefore(party.kind()));
        media.tell(Event.CALL_INCOMING, originator, ask ? 1 : 0, null);
        if (!ask) {
            accept();
            return;
        }
        incoming.respond(
                party.isPrivate()
                        ? new Reply(180, "Ringing")
                        : new Reply(183, "Session Progress", Content.NONE.with("P-Answer-State", "Unconfirmed")));
        unanswered.startFor(uplink.policy
                .profile()
                .timing()
                .of(party.isPrivate() ? TimerName.TFP2 : TimerName.TFG4)
                .toNanos());
    }

    @Override
    public void accept() {
        if (phase != Phase.INCOMING) return;
        NetworkSdp offer = invitation;
        Content answer = offer == null ? media.offer(false) : Content.NONE.with(media.negotiation.answer(offer));
        requireNonNull(session)
                .respond(new Reply(200, "OK", party.isPrivate() ? answer : answer.with("P-Answer-State", "Confirmed")));
        if (offer != null) media.connect(offer);
        establish();
        if (forgotten != CallType.BASIC && urgency.own() == forgotten) modifications.upgrade(forgotten);
    }

    private void establish() {
        unanswered.stop();
        if (chat != null) chat.onJoined();
        phase = Phase.ESTABLISHED;
        told = urgency.type();
        media.tell(Event.CALL_STARTED, originator, 0, null);
    }

    // ---- Changing

    /** Takes the floor. Where that type is news to the server, the re-INVITE asks for both (10.1.1.2.1.3). */
    void talk(CallType wanted) {
        boolean upgrade = urgency.isUpgrade(wanted);
        if (upgrade && media.hasFloorControl() && phase != Phase.CONNECTING) {
            media.floor.beginImplicitRequest();
            media.hold();
        } else {
            media.press();
        }
        if (upgrade) modifications.upgrade(wanted);
    }

    @Override
    public void onRefreshDue() {
        modifications.refresh();
    }

    /** A NAT may have forgotten the ports, or moved them. A new offer makes a media relay learn them again. */
    @Override
    public void onNoMedia() {
        uplink.notices.fault("Somebody had the floor in " + party.name()
                + ", but no speech came. The radio sets up its media again.");
        media.keepAlive();
        media.negotiation.renew();
        onRefreshDue();
    }

    /** 10.1.1.2.1.6. A request that cannot be used changes nothing, but its emergency is shown. */
    @Override
    public Reply onModified(Content request) {
        if (phase != Phase.ESTABLISHED) return Reply.NOT_ACCEPTABLE;
        McpttInfo info = McpttInfo.ofOptional(request).orElse(null);
        if (info == null) return uplink.malformedXml();
        Content response = offerIfNoneIn(request);
        if (response == null) {
            NetworkSdp offer =
                    media.negotiation.read(request).filter(media::suits).orElse(null);
            if (offer == null) {
                if (info.is(Parameter.ALERT)) calls.followAlert(party, info, request);
                followRise(info);
                return Reply.NOT_ACCEPTABLE;
            }
            media.negotiation.onDescription(request, true);
            response = Content.NONE.with(media.negotiation.answer(offer));
            media.connect(offer);
            media.onSettled();
        }
        calls.followAlert(party, info, request);
        follow(info);
        return new Reply(200, "OK", response);
    }

    /** The response to an UPDATE cannot make an offer (RFC 3311 5.2). */
    private @Nullable Content offerIfNoneIn(Content request) {
        if (request.body(Part.SDP).isPresent()) return null;
        return request.token("CSeq").orElse("").endsWith("UPDATE") ? Content.NONE : media.offer(false);
    }

    @Override
    public void onLateAnswer(Content ack) {
        boolean first = !media.isConnected();
        if (media.takeAnswer(ack) == null && first) {
            failMedia();
            return;
        }
        if (first && media.wantsToTalk() && media.floor.isListening()) media.requestFloor();
        media.onSettled();
    }

    /** 6.2.8.1.13. */
    @Override
    public void onInfo(Content request) {
        McpttInfo.of(request).ifPresent(info -> {
            calls.followAlert(party, info, request);
            follow(info);
        });
    }

    @Override
    public void onTypeIndicated(CallType type) {
        hints.onIndicated(type);
    }

    void followRise(McpttInfo info) {
        urgency.followRise(info);
        tellType(info.id(Parameter.CALLING_USER).orElse(null));
    }

    void follow(McpttInfo info) {
        urgency.follow(info);
        tellType(info.id(Parameter.CALLING_USER).orElse(null));
    }

    /** Only what the server has confirmed. */
    void tellType(@Nullable McpttId changer) {
        if ((phase != Phase.ESTABLISHED && phase != Phase.INCOMING) || urgency.isPending() || urgency.type() == told)
            return;
        if (told.outranks(urgency.type())) hints.onLowered();
        told = urgency.type();
        media.tell(Event.CALL_TYPE, changer, 0, null);
    }

    McpttInfo info() {
        String groupType = isStanding() ? "chat" : "prearranged";
        return uplink.infoFor(party.id()).set(Parameter.SESSION_TYPE, party.isPrivate() ? "private" : groupType);
    }

    // ---- Ending

    /** TS 24.380 6.2.4.6.4 step 6. */
    @Override
    public void onListening() {
        if (isSending()) hangUp("completed");
    }

    @Override
    public void hangUp() {
        if (chat != null) chat.stayOut();
        hangUp(phase == Phase.INCOMING ? "rejected" : "hung up");
    }

    /** 6.2.4.1. */
    void hangUp(String why) {
        if (phase == Phase.OVER) return;
        if (!phase.isAnswered()) session().respond(DECLINED);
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
        if (phase == Phase.OVER) return;
        boolean known = phase != Phase.OPENING && !isUnnoticed();
        boolean wasIn = phase == Phase.ESTABLISHED;
        phase = Phase.OVER;
        unanswered.stop();
        hints.stop();
        boolean downgradeWaits = modifications.drop();
        media.close();
        if (known) media.tell(Event.CALL_ENDED, null, 0, why);

        // Else the group would stay in an emergency that the user has ended.
        boolean unsent = downgradeWaits && party.kind() == CallKind.GROUP && urgency.isBeingCancelled();
        urgency.settle(unsent);
        if (unsent && urgency.isBeingCancelled()) calls.downgradeWithoutCall(party);
        if (chat == null) return;
        if (wasIn) chat.onLeft();
        else chat.onFailed(why);
    }

    List<MachineStatus> status() {
        String title =
                switch (phase) {
                    case CONNECTING -> "calling";
                    case INCOMING -> "invited";
                    default -> phase.name().toLowerCase(Locale.ROOT);
                };
        return List.of(
                MachineStatus.of("session", party.kind(), party.name(), title)
                        .storing("originating user", originator)
                        .storing("call type", urgency.type()),
                media.floor.status(party.name()));
    }
}
