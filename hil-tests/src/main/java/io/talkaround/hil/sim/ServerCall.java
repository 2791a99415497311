package io.talkaround.hil.sim;

import io.talkaround.hil.labserver.Arbiter;
import io.talkaround.hil.labserver.Policy;
import io.talkaround.hil.labserver.Seat;
import io.talkaround.hil.ssue.Channel;
import io.talkaround.protocol.media.sdp.NetworkSdp;
import io.talkaround.protocol.onnetwork.signalling.Content;
import io.talkaround.protocol.onnetwork.signalling.Reply;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The group's call at the {@link Server}. It keeps the times of the lab server's. */
final class ServerCall {
    /** The first caller is answered when all the members have, or after this. A busy member is asked again as late. */
    private static final long PATIENCE_MS = 2_000;

    private final Run run;
    private final Server server;
    private final Dice dice;
    private final Frames frames;
    private final String caller;
    private final NetworkSdp firstOffer;
    private final Map<String, Place> places = new LinkedHashMap<>();
    private final Set<String> awaited = new HashSet<>();
    private final List<Runnable> answers = new ArrayList<>();
    private final Arbiter floor;
    private boolean ended;

    private final class Place extends Seat {
        final Connection.Dialog dialog;
        final int port = server.newPort();

        Place(Connection.Dialog dialog) {
            super(dialog.connection().user, dice.random().nextInt());
            this.dialog = dialog;
        }

        @Override
        protected InetSocketAddress address(Channel channel) {
            return new InetSocketAddress(Fleet.SERVER, channel == Channel.SPEECH ? port : port + 2);
        }

        @Override
        protected void send(Channel channel, InetSocketAddress to, byte[] packet) {
            if (channel == Channel.SPEECH) frames.onForwarded(packet);
            else run.log(dialog.connection().station, () -> "is sent " + Trace.ofNetworkFloor(packet));
            dialog.connection().send(to, packet);
        }
    }

    ServerCall(Run run, Server server, Dice dice, Frames frames, String caller, NetworkSdp firstOffer) {
        this.run = run;
        this.server = server;
        this.dice = dice;
        this.frames = frames;
        this.caller = caller;
        this.firstOffer = firstOffer;
        floor = new Arbiter(places.values(), server.condition, 1, Policy.DEFAULT.talkLimit(), null, run::nowNs);
        server.others(caller).forEach(member -> {
            awaited.add(member.user);
            invite(member);
        });
        later(PATIENCE_MS * Agenda.MS, this::answerCallers);
    }

    boolean has(Connection.Dialog dialog) {
        return placeOf(dialog) != null;
    }

    private @Nullable Place placeOf(Connection.Dialog dialog) {
        Place place = places.get(dialog.connection().user);
        return place != null && place.dialog == dialog ? place : null;
    }

    /** The first INVITE of a dialog, or a later one. */
    void onInvite(Connection.Dialog dialog, NetworkSdp offer, Consumer<Reply> answer) {
        Place known = placeOf(dialog), place = known == null ? seat(dialog) : known;
        Runnable answering = () -> {
            if (!has(dialog)) return;
            boolean wantsFloor = offer.parameters().implicitRequest();
            place.remote = offer;
            answer.accept(new Reply(
                    200,
                    "OK",
                    Content.NONE
                            .with(place.describe(firstOffer, wantsFloor))
                            .with(server.condition.describe().toPart())));
            if (wantsFloor) floor.request(place, offer.parameters().priority());
            else if (known == null) floor.tellState(place);
        };
        if (known == null) {
            answers.add(answering);
            stopWaitingFor(place.user);
        } else answering.run();
    }

    void invite(Connection member) {
        Place place = seat(member.newDialog());
        place.dialog.invite(
                Content.NONE
                        .with("Answer-Mode", "Auto")
                        .with(place.describe(firstOffer, false))
                        .with(server.describe(caller)),
                reply -> {
                    if (!has(place.dialog)) return;
                    if (reply.isSuccess()) {
                        place.remote = Seat.sdpOf(reply.content()).orElseThrow();
                        if (!awaited.contains(place.user)) floor.tellState(place);
                        stopWaitingFor(place.user);
                        return;
                    }
                    leave(place.dialog);
                    if (reply.status() == 486)
                        later(PATIENCE_MS * Agenda.MS, () -> {
                            if (!places.containsKey(member.user)) invite(member);
                        });
                });
    }

    /** Takes the place of the user's earlier session, if any. */
    private Place seat(Connection.Dialog dialog) {
        Place fresh = new Place(dialog), stale = places.put(fresh.user, fresh);
        if (stale != null) {
            stale.dialog.release();
            floor.withdraw(stale);
        }
        return fresh;
    }

    private void stopWaitingFor(String user) {
        awaited.remove(user);
        if (awaited.isEmpty()) answerCallers();
    }

    private void answerCallers() {
        awaited.clear();
        answers.forEach(Runnable::run);
        answers.clear();
    }

    /** Tells a member that the call's type has changed. False if the member has no session to be told in. */
    boolean update(String member, String changer) {
        Place place = places.get(member);
        if (place == null || place.remote == null) return false;
        place.dialog.update(
                Content.NONE.with(place.describe(firstOffer, false)).with(server.describe(changer)), reply -> {
                    if (!has(place.dialog) || reply.isSuccess()) return;
                    if (reply.equals(Server.CROSSED))
                        later(dice.between(0, 2_000), () -> update(member, changer)); // RFC 3261 14.1
                    else invite(place.dialog.connection());
                });
        return true;
    }

    void leave(Connection.Dialog dialog) {
        Place gone = placeOf(dialog);
        if (gone == null) return;
        places.remove(gone.user);
        floor.withdraw(gone);
        stopWaitingFor(gone.user);
    }

    void onPacket(int port, Channel channel, byte[] packet) {
        for (Place place : places.values()) {
            if (place.port == port) floor.onPacket(place, channel, packet);
        }
    }

    /** False if the call has ended. */
    boolean supervise() {
        ended = floor.supervise().compareTo(Policy.DEFAULT.hangTime()) > 0;
        if (!ended) return true;
        places.values().forEach(place -> place.dialog.release());
        places.clear();
        return false;
    }

    private void later(long waitNs, Runnable job) {
        run.agenda().after(waitNs, () -> {
            if (!ended) job.run();
        });
    }
}
