package io.talkaround.protocol.offnetwork.floor;

import io.talkaround.protocol.common.CallType;
import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.media.floormessage.FloorIndicator;
import io.talkaround.protocol.media.floormessage.FloorMessageType;
import io.talkaround.protocol.media.floormessage.FloorWriter;
import io.talkaround.protocol.time.LinkDelay;
import io.talkaround.protocol.time.Timer;
import io.talkaround.protocol.time.Timers;
import java.time.Duration;

/** The messages of a floor participant, each with all the fields that clause 7 or TS 36.579-2 7.1.1 asks of it. */
final class FloorSender {
    private static final int POSITION_NOT_QUEUED = 254; // 8.2.3.5
    private static final int RELEASE_REPEATS = 3;
    private static final Duration RELEASE_REPEATS_EVERY = Duration.ofMillis(30);

    private final FloorCall call;
    private final FloorWriter writer;
    private final FloorQueue queue;
    private final McpttId ownId;
    private final long ownSsrc;
    private final LinkDelay link;
    private final Timer repeat;
    private int repeatsLeft;
    private McpttId grantee;
    private long granteeSsrc;
    private int grantedPriority;
    private long grantedSeconds;

    FloorSender(FloorCall call, FloorWriter writer, FloorQueue queue, McpttId ownId, long ownSsrc, Timers timers) {
        this.call = call;
        this.writer = writer;
        this.queue = queue;
        this.ownId = ownId;
        this.ownSsrc = ownSsrc;
        this.grantee = ownId;
        link = timers.link();
        repeat = timers.timer("release repeat", RELEASE_REPEATS_EVERY, this::releaseAgain);
    }

    void request(int priority, CallType type) {
        begin(FloorMessageType.REQUEST);
        if (priority != 0) writer.priority(priority);
        call.send(writer.userId(ownId).indicator(indicator(type)).end());
    }

    void granted(McpttId user, long ssrc, int priority, long seconds) {
        grantee = user;
        granteeSsrc = ssrc;
        grantedPriority = priority;
        grantedSeconds = seconds;
        grantedAgain();
    }

    /** Repeats the last grant, with the queue as it is now. */
    void grantedAgain() {
        begin(FloorMessageType.GRANTED).duration(grantedSeconds).ssrc(granteeSsrc);
        writer.priority(grantedPriority).userId(grantee);
        if (!queue.isEmpty()) writer.queueSize(queue.size());
        for (int i = 0; i < queue.size(); i++)
            writer.queueEntry(queue.ssrc(i), queue.user(i), i + 1, queue.priority(i));
        call.send(writer.indicator(indicator()).end());
    }

    void taken() {
        begin(FloorMessageType.TAKEN).grantedParty(ownId).userId(ownId);
        call.send(writer.indicator(indicator()).ssrc(ownSsrc).end());
    }

    void deny(McpttId requester, int cause) {
        begin(FloorMessageType.DENY).rejectCause(cause).userId(requester);
        call.send(writer.indicator(indicator()).end());
    }

    /** Clause 7 sends it once. On a lossy link it is repeated, until this radio has something newer to say. */
    void release() {
        repeatsLeft = link.isLossy() ? RELEASE_REPEATS : 0;
        sendRelease();
    }

    /** A group call and a broadcast share their ports, so a repeat could end the user's next burst in the other. */
    private void releaseAgain() {
        if (!call.userHasSpeech()) sendRelease();
    }

    private void sendRelease() {
        call.send(begin(FloorMessageType.RELEASE)
                .userId(ownId)
                .indicator(indicator())
                .end());
        if (repeatsLeft-- > 0) repeat.start();
    }

    void queuePositionRequest() {
        call.send(begin(FloorMessageType.QUEUE_POSITION_REQUEST).userId(ownId).end());
    }

    void queuePositionInfo(McpttId requester, long ssrc) {
        int index = queue.indexOf(requester);
        begin(FloorMessageType.QUEUE_POSITION_INFO).userId(ownId);
        if (index == FloorQueue.NOT_QUEUED) writer.queueEntry(ssrc, requester, POSITION_NOT_QUEUED, 0);
        else writer.queueEntry(ssrc, requester, index + 1, queue.priority(index));
        call.send(writer.indicator(indicator()).end());
    }

    private FloorWriter begin(FloorMessageType type) {
        repeat.stop();
        return writer.begin(type, ownSsrc);
    }

    private int indicator() {
        return indicator(call.type());
    }

    private int indicator(CallType type) {
        return FloorIndicator.of(call.kind(), type, call.queueSize() > 0);
    }
}
