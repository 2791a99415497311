package io.talkaround.protocol.onnetwork.call;

import io.talkaround.protocol.common.CallType;
import io.talkaround.protocol.media.sdp.FloorParameters;
import io.talkaround.protocol.media.sdp.NetworkSdp;
import io.talkaround.protocol.onnetwork.body.McpttInfo;
import io.talkaround.protocol.onnetwork.service.Uplink;
import io.talkaround.protocol.onnetwork.signalling.Content;
import io.talkaround.protocol.onnetwork.signalling.Reply;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The re-INVITEs that the radio sends in one session, one at a time (RFC 3261 14.1). */
final class Modifications {
    private final Uplink uplink;
    private final NetworkCall call;
    private final CallMedia media;
    private final Urgency urgency;
    private final Queue<Runnable> waiting = new ArrayDeque<>();
    private boolean requestInProgress;
    private boolean downgradeWaits;

    Modifications(Uplink uplink, NetworkCall call) {
        this.uplink = uplink;
        this.call = call;
        media = call.media;
        urgency = call.party.urgency();
    }

    /** The INVITE that begins the session comes first. */
    void awaitInvite() {
        requestInProgress = true;
    }

    /** TS 24.379 10.1.1.2.1.3, 11.1.1.2.1.5. It asks for the floor if the user's PTT is down for this call when it is sent. */
    void upgrade(CallType type) {
        urgency.request(type);
        inTurn(() -> {
            boolean withFloor = media.wantsToTalk() && media.hasFloorControl();
            if (withFloor) media.floor.beginImplicitRequest();
            Supplier<Content> request =
                    () -> call.indicating(uplink.prioritised(newOffer(withFloor), type), call.info(), type, withFloor);
            modify(request, (reply, answer) -> {
                urgency.onRequestAnswered(type, reply.isSuccess());
                if (!reply.isSuccess()) call.party.tellRefused(uplink, "the upgrade", reply);
                else McpttInfo.of(reply.content()).ifPresent(urgency::followRise);
                call.tellType(uplink.policy.id());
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
        McpttInfo info = call.info().set(Urgency.indicationOf(ended), false);
        if (ended == CallType.EMERGENCY && !alertStands)
            info.set(McpttInfo.Parameter.ALERT, false); // TS 36.579-2 table 6.1.1.1.3.3-9
        downgradeWaits = true;
        inTurn(() -> {
            downgradeWaits = false;
            modify(() -> uplink.prioritised(newOffer(false), CallType.BASIC).with(info.toPart()), (reply, answer) -> {
                urgency.onCancelAnswered(ended, reply.isSuccess());
                if (!reply.isSuccess()) call.party.tellRefused(uplink, "the downgrade", reply);
                call.tellType(uplink.policy.id());
            });
        });
    }

    void refresh() {
        if (!requestInProgress) modify(() -> call.prioritised(media.offer(false)), (reply, answer) -> {});
    }

    private Content newOffer(boolean withFloor) {
        media.negotiation.renew();
        return media.offer(withFloor);
    }

    private void inTurn(Runnable request) {
        if (requestInProgress) waiting.add(request);
        else request.run();
    }

    private void modify(Supplier<Content> request, BiConsumer<Reply, @Nullable FloorParameters> onAnswered) {
        requestInProgress = true;
        call.session().modify(request, reply -> {
            // With an unusable answer the media stay as they were.
            NetworkSdp answer = reply.isSuccess() ? media.takeAnswer(reply.content()) : null;
            onAnswered.accept(reply, answer == null ? null : answer.parameters());
            proceed();
        });
    }

    void proceed() {
        requestInProgress = false;
        media.onSettled();
        if (!waiting.isEmpty()) waiting.remove().run();
    }

    /** The session has ended. Returns whether a downgrade was still to be sent. */
    boolean drop() {
        waiting.clear();
        return downgradeWaits;
    }
}
