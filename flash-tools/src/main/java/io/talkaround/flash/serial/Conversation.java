package io.talkaround.flash.serial;

import io.talkaround.flash.bundle.Refused;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/** Requests and replies, from the bench's end. */
final class Conversation {
    /** The radio has forgotten the transfer. */
    static final class StartOver extends IOException {}

    /** For a radio that has not been heard yet, for a cable to be put back, and for a slow card to be written. */
    private static final int FIRST_WORD_MS = 10_000, BREAK_MS = 60_000, WORK_MS = 300_000;

    /** What a USB adapter and a busy radio may add to the time that the octets take. */
    private static final int LATENCY_MS = 300;

    private final Line line;
    private final Frame.Reader frames = new Frame.Reader();
    private final Queue<Frame> heard = new ArrayDeque<>();
    private final byte[] octets = new byte[Frame.MAX_PAYLOAD];
    private int nextId;
    private long giveUpAtMs;
    private boolean answered;

    Conversation(Line line, int firstId) {
        this.line = line;
        nextId = firstId;
        giveUpAtMs = line.nowMs() + FIRST_WORD_MS;
    }

    /** Asks until it is answered. */
    Frame ask(int kind, ByteBuffer payload) throws IOException, Refused {
        Frame request = new Frame(kind, nextId++, payload);
        boolean working = false;
        while (true) {
            line.write(request.toBytes());
            for (Frame reply = await(0); reply != null; reply = await(working ? Frame.MAX_PAYLOAD : 0)) {
                if (reply.id() != request.id()) continue;
                if (reply.kind() != Frame.WORKING) {
                    onProgress();
                    return done(reply);
                }
                working = true;
                answered = true;
                giveUpAtMs = line.nowMs() + WORK_MS;
            }
        }
    }

    /** Returns its ID. */
    int send(int kind, ByteBuffer payload) {
        line.write(new Frame(kind, nextId, payload).toBytes());
        return nextId++;
    }

    /** Null if no reply comes in the time of so many octets and of the line's latency. */
    @Nullable
    Frame await(int octetsAhead) throws IOException {
        long untilMs = line.nowMs() + LATENCY_MS + 10_000L * (octetsAhead + 64) / line.baud();
        while (line.nowMs() < giveUpAtMs) {
            if (!heard.isEmpty() || line.nowMs() >= untilMs) return heard.poll();
            int count = line.read(octets);
            for (int i = 0; i < count; i++) {
                Frame frame = frames.add(octets[i]);
                if (frame != null && frame.isReply()) heard.add(frame);
            }
        }
        throw new IOException(
                answered
                        ? "the radio has stopped answering; check the cable, and give the same command to go on from there"
                        : "no radio answers; check the cable, that the radio is on, and that --baud is the same at both ends");
    }

    void onProgress() {
        answered = true;
        giveUpAtMs = line.nowMs() + BREAK_MS;
    }

    long damagedFrames() {
        return frames.damaged();
    }

    static Frame done(Frame reply) throws IOException, Refused {
        return switch (reply.kind()) {
            case Frame.DONE -> reply;
            case Frame.REFUSED -> throw new Refused(reply.text());
            case Frame.START_OVER -> throw new StartOver();
            default -> throw new IOException("on the radio, " + reply.text());
        };
    }
}
