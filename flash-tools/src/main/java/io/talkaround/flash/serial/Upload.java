package io.talkaround.flash.serial;

import io.talkaround.flash.bundle.Refused;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/** Sends files, several frames ahead of their replies. A loss makes it go back, and send smaller frames for a while. */
final class Upload {
    private static final int LARGEST = 1024, SMALLEST = 32;
    private static final int MOST_AHEAD = 8, FEWEST_AHEAD = 2;
    private static final int CLEAN_FRAMES_TO_GROW = 8;

    private record Sent(int id, long end) {}

    private final Conversation radio;
    private final Deque<Sent> unanswered = new ArrayDeque<>();

    /** What has been read from the file and is not yet known to have arrived. */
    private final ByteBuffer pending = ByteBuffer.allocate(MOST_AHEAD * LARGEST);

    private int frameOctets = LARGEST;
    private int ahead = MOST_AHEAD;
    private int cleanFrames;
    private int losses;

    Upload(Conversation radio) {
        this.radio = radio;
    }

    int losses() {
        return losses;
    }

    /** {@code onArrived} is told how much of it the radio has. Returns how much of that it has been sent now. */
    long send(int number, long size, InputStream content, LongConsumer onArrived) throws IOException, Refused {
        long before = arrived(radio.ask(Frame.DATA, data(number, 0, ByteBuffer.allocate(0))), 0, size);
        content.skipNBytes(before);
        pending.clear().limit(0);
        unanswered.clear();
        long arrived = before, next = before;
        while (arrived < size) {
            onArrived.accept(arrived);
            pending.compact().put(content.readNBytes(pending.remaining())).flip();
            if (!pending.hasRemaining()) throw new EOFException("the bundle has changed while it was being sent");
            while (unanswered.size() < ahead && next - arrived < pending.limit()) {
                int at = (int) (next - arrived), length = Math.min(frameOctets, pending.limit() - at);
                unanswered.add(new Sent(
                        radio.send(Frame.DATA, data(number, next, pending.slice(at, length))), next + length));
                next += length;
            }

            Frame reply = radio.await(2 * frameOctets);
            Sent answered = reply == null ? null : answeredBy(reply);
            if (reply != null && answered == null) continue; // to a frame from before the last loss
            if (reply != null) {
                long now = arrived(Conversation.done(reply), arrived, arrived + pending.limit());
                if (now > arrived) radio.onProgress();
                pending.position((int) (now - arrived));
                arrived = now;
            }
            boolean lost = answered == null || arrived < answered.end();
            next = lost ? arrived : Math.max(next, arrived);
            if (lost) onLoss();
            else onCleanFrame();
        }
        onArrived.accept(size);
        return size - before;
    }

    private static ByteBuffer data(int number, long offset, ByteBuffer octets) {
        return ByteBuffer.allocate(6 + octets.remaining())
                .putChar((char) number)
                .putInt((int) offset)
                .put(octets)
                .flip();
    }

    private static long arrived(Frame reply, long least, long most) throws IOException {
        long count = reply.payload().remaining() < Integer.BYTES
                ? -1
                : reply.payload().getInt(0);
        if (count < least || count > most) throw new Conversation.StartOver();
        return count;
    }

    /** Replies to earlier frames may have been lost, and this one stands for them. */
    private @Nullable Sent answeredBy(Frame reply) {
        if (unanswered.stream().noneMatch(sent -> sent.id() == reply.id())) return null;
        while (unanswered.getFirst().id() != reply.id()) unanswered.removeFirst();
        return unanswered.removeFirst();
    }

    private void onLoss() {
        losses++;
        unanswered.clear();
        cleanFrames = 0;
        frameOctets = Math.max(SMALLEST, frameOctets / 2);
        ahead = Math.max(FEWEST_AHEAD, ahead - 1);
    }

    private void onCleanFrame() {
        if (++cleanFrames % CLEAN_FRAMES_TO_GROW != 0) return;
        frameOctets = Math.min(LARGEST, 2 * frameOctets);
        ahead = Math.min(MOST_AHEAD, ahead + 2);
    }
}
