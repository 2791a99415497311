package io.talkaround.hil.labserver;

import static java.util.Objects.requireNonNull;

import io.talkaround.hil.sipserver.Exchange;
import io.talkaround.hil.sipserver.Leg;
import io.talkaround.protocol.common.CallKind;
import io.talkaround.protocol.common.CallType;
import io.talkaround.protocol.common.Octets;
import io.talkaround.protocol.config.GroupType;
import io.talkaround.protocol.media.sdp.NetworkSdp;
import io.talkaround.protocol.onnetwork.body.McpttInfo;
import io.talkaround.protocol.onnetwork.body.McpttInfo.Parameter;
import io.talkaround.protocol.onnetwork.signalling.Content;
import io.talkaround.protocol.onnetwork.signalling.Part;
import java.io.IOException;
import java.time.Duration;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Future;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** One call, as the controlling function holds it (TS 24.379 10.1.1.4, 10.1.2.4, 11.1.1.4). */
final class Conference {
    /** The caller of a group is answered when all the members have, or after this. Its radio keeps the words meanwhile. */
    private static final Duration WAIT_FOR_MEMBERS = Duration.ofSeconds(2);
    /** A member who is busy, in a direct call perhaps, is asked again. */
    private static final Duration ASK_AGAIN = Duration.ofSeconds(2);

    final CallKind kind;
    /** The group, or the user who is called. */
    final String called;

    private final Directory directory;
    private final Policy policy;
    private final String caller;
    private final NetworkSdp firstOffer;
    private final Condition condition;
    private final Map<String, Participant> participants = new LinkedHashMap<>();
    private final Set<Participant> awaited = new HashSet<>();
    private final Arbiter floor;
    private final boolean chat;
    private boolean ended;

    /** Who last changed the type of the call. */
    private String raiser;

    /** The SDP line with the PCK of a private call, which the server cannot read and passes on (TS 33.180 7.2.2). */
    private String keyLine = "";

    Conference(Directory directory, Policy policy, CallKind kind, String called, String caller, NetworkSdp firstOffer) {
        this.directory = directory;
        this.policy = policy;
        this.kind = kind;
        this.called = called;
        this.caller = caller;
        raiser = caller;
        this.firstOffer = firstOffer;
        chat = kind == CallKind.GROUP && directory.typeOf(called) == GroupType.CHAT;
        condition = kind == CallKind.GROUP ? directory.conditionOf(called) : new Condition();
        floor = new Arbiter(
                participants.values(),
                condition,
                kind == CallKind.GROUP ? policy.talkers() : 1,
                policy.talkLimit(),
                kind == CallKind.BROADCAST ? caller : null,
                System::nanoTime);
    }

    boolean hasEnded() {
        return ended;
    }

    Optional<Participant> find(Predicate<Participant> wanted) {
        return participants.values().stream().filter(wanted).findFirst();
    }

    /** The INVITE that starts the call, or that of a user who joins it. */
    void onInvite(String user, Exchange invite, McpttInfo info) {
        boolean first = participants.isEmpty();
        Participant joiner = seat(user);
        if (joiner == null) {
            invite.answer(503);
            if (first) end();
            return;
        }
        joiner.leg = invite.leg();
        joiner.calling = invite;
        if (first) {
            if (kind == CallKind.PRIVATE) keyLine = keyLineOf(invite.request().content());
            condition.follow(user, info);
            String mode = kind == CallKind.PRIVATE
                    ? invite.request().content().token("Answer-Mode").orElse("Auto")
                    : "Auto";
            for (String member : kind == CallKind.PRIVATE ? List.of(called) : directory.members(called)) {
                if (!member.equals(user)) invite(member, mode).ifPresent(awaited::add);
            }
            if (kind != CallKind.PRIVATE) later(WAIT_FOR_MEMBERS, this::answerCallers);
        } else {
            follow(user, info);
        }
        if (awaited.isEmpty()) answerCallers();
    }

    /** Late entry. A member who seems to be in the call already may have lost it with the coverage. */
    void onAffiliated(String user) {
        if (chat) return;
        Participant known = participants.get(user);
        if (known == null) invite(user, "Auto");
        else if (known.remote != null) update(known, caller);
    }

    void onDeaffiliated(String user) {
        Participant gone = participants.get(user);
        if (gone == null) return;
        if (gone.calling == null && gone.leg != null) gone.leg.hangUp();
        leave(gone);
    }

    /** To a chat call nobody is invited, but for an emergency or an imminent peril. */
    private Optional<Participant> invite(String user, String answerMode) {
        if (chat && condition.type() == CallType.BASIC) return Optional.empty();
        Participant guest = seat(user);
        if (guest == null) return Optional.empty();
        Content invite = Content.NONE
                .with("Answer-Mode", answerMode)
                .with(withKeyLine(guest.describe(firstOffer, false)))
                .with(describe(chat ? raiser : caller)
                        .set(Parameter.REQUEST_URI, user)
                        .toPart());
        guest.leg = directory.send(user, "INVITE", invite, new Leg.Reply() {
            @Override
            public void ringing() {
                if (kind != CallKind.PRIVATE) stopWaitingFor(guest);
                else
                    find(each -> each.calling != null)
                            .ifPresent(each -> requireNonNull(each.calling).answer(180));
            }

            @Override
            public void replied(int status, Content content) {
                onGuestReplied(guest, status, content);
            }
        });
        if (guest.leg == null) directory.sip.execute(() -> onGuestReplied(guest, 480, Content.NONE));
        return Optional.of(guest);
    }

    private static String keyLineOf(Content invite) {
        return invite.body(Part.SDP).stream()
                .flatMap(sdp -> sdp.text().lines())
                .filter(line -> line.startsWith("a=key-mgmt:"))
                .findFirst()
                .map(line -> line + "\r\n")
                .orElse("");
    }

    private Part withKeyLine(Part sdp) {
        return new Part(Part.SDP, Octets.of(sdp.body().text().replace("t=0 0\r\n", "t=0 0\r\n" + keyLine)));
    }

    private void onGuestReplied(Participant guest, int status, Content content) {
        boolean accepted = status / 100 == 2;
        Optional<NetworkSdp> answer = Participant.sdpOf(content);
        if (accepted && answer.isPresent() && isPresent(guest)) {
            guest.remote = answer.get();
            if (!awaited.contains(guest)) floor.tellState(guest);
            stopWaitingFor(guest);
            return;
        }
        if (accepted) requireNonNull(guest.leg).hangUp();
        if (!isPresent(guest)) return;
        if (kind == CallKind.PRIVATE) refuseCallers(accepted ? 488 : status, content);
        leave(guest);
        if (status == 486)
            later(ASK_AGAIN, () -> {
                if (!participants.containsKey(guest.user)) invite(guest.user, "Auto");
            });
    }

    private void stopWaitingFor(Participant guest) {
        if (awaited.remove(guest) && awaited.isEmpty()) answerCallers();
    }

    private void answerCallers() {
        awaited.clear();
        for (Participant each : participants.values()) {
            Exchange invite = each.calling;
            each.calling = null;
            if (invite != null && !answer(each, invite)) floor.tellState(each);
        }
    }

    private void refuseCallers(int status, Content because) {
        Content warning = because.values("Warning")
                .findFirst()
                .map(text -> Content.NONE.with("Warning", text))
                .orElse(Content.NONE);
        for (Participant each : participants.values()) {
            if (each.calling == null) continue;
            each.calling.answer(status, warning);
            each.calling = null;
            each.leg = null;
        }
    }

    /** True if the offer asked for the floor. */
    private boolean answer(Participant to, Exchange invite) {
        NetworkSdp offer = Participant.sdpOf(invite.request().content()).orElseThrow();
        boolean wantsFloor = offer.parameters().implicitRequest();
        to.remote = offer;
        to.cutOff = false;
        invite.answer(
                200,
                Content.NONE
                        .with(to.describe(firstOffer, wantsFloor))
                        .with(condition.describe().toPart()));
        if (wantsFloor) floor.request(to, offer.parameters().priority());
        return wantsFloor;
    }

    void onReinvite(Participant from, Exchange invite, McpttInfo info) {
        follow(from.user, info);
        answer(from, invite);
    }

    /** Tells the others of an upgrade or a cancellation: in their dialog if they have one. */
    private void follow(String user, McpttInfo info) {
        if (!condition.follow(user, info)) return;
        raiser = user;
        for (String member : kind == CallKind.GROUP ? directory.members(called) : List.copyOf(participants.keySet())) {
            Participant present = participants.get(member);
            if (member.equals(user)) continue;
            if (present != null && present.remote != null) update(present, user);
            else if (chat && present == null && condition.type() != CallType.BASIC) invite(member, "Auto");
            else if (kind == CallKind.GROUP)
                directory.message(member, Content.NONE.with(describe(user).toPart()));
        }
    }

    private void update(Participant to, String changer) {
        if (!isPresent(to)) return;
        Content request = Content.NONE
                .with(to.describe(firstOffer, false))
                .with(describe(changer).toPart());
        requireNonNull(to.leg).request("INVITE", request, (status, content) -> {
            if (!isPresent(to)) return;
            if (status == 491) { // RFC 3261 14.1
                later(Duration.ofMillis(ThreadLocalRandom.current().nextLong(2000)), () -> update(to, changer));
            } else if (status / 100 == 2) {
                Participant.sdpOf(content).ifPresent(answer -> to.remote = answer);
            } else if (kind != CallKind.PRIVATE) {
                invite(to.user, "Auto");
            }
        });
    }

    private McpttInfo describe(String user) {
        McpttInfo info = condition
                .describe()
                .set(Parameter.CALLING_USER, user)
                .set(Parameter.SESSION_TYPE, kind == CallKind.PRIVATE ? "private" : chat ? "chat" : "prearranged");
        if (kind == CallKind.BROADCAST) info.set(Parameter.BROADCAST, true);
        return kind == CallKind.PRIVATE ? info : info.set(Parameter.CALLING_GROUP, called);
    }

    /** Takes the place of the user's earlier session, if any. Null if the system has no ports left. */
    private @Nullable Participant seat(String user) {
        try {
            Participant fresh = new Participant(user, directory.sip, floor::onPacket);
            Participant stale = participants.put(user, fresh);
            if (stale != null) {
                awaited.remove(stale);
                dismiss(stale);
                floor.withdraw(stale);
            }
            return fresh;
        } catch (IOException noPorts) {
            return null;
        }
    }

    private boolean isPresent(Participant participant) {
        return participants.get(participant.user) == participant;
    }

    /** After a BYE, a CANCEL or a refusal. */
    void leave(Participant gone) {
        if (gone.calling != null) gone.calling.answer(487);
        participants.remove(gone.user);
        gone.close();
        if (participants.isEmpty()
                || kind == CallKind.PRIVATE
                || (kind == CallKind.BROADCAST && gone.user.equals(caller))) {
            end();
            return;
        }
        floor.withdraw(gone);
        stopWaitingFor(gone);
    }

    void supervise() {
        if (floor.supervise().compareTo(policy.hangTime()) > 0 && awaited.isEmpty() && !chat) end();
    }

    private void end() {
        ended = true;
        participants.values().forEach(Conference::dismiss);
        participants.clear();
    }

    private static void dismiss(Participant participant) {
        if (participant.calling != null) participant.calling.answer(480);
        else if (participant.leg != null) participant.leg.hangUp();
        participant.close();
    }

    void closePorts() {
        participants
                .values()
                .forEach(each -> each.calling = null); // a reply that is on its way must not have them answered
        participants.values().forEach(Participant::close);
    }

    private void later(Duration delay, Runnable job) {
        Future<?> unused = directory.sip.after(delay, () -> {
            if (!ended) job.run();
        });
    }
}
