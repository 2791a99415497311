package io.talkaround.firmware.link;

import io.talkaround.firmware.thread.EventLoop;
import io.talkaround.protocol.common.MediaAddress;
import io.talkaround.protocol.host.MediaReceiver;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A speech and a floor control port, read in the order that {@link MediaReceiver} asks for. */
final class MediaPair {
    private final Traffic traffic;
    private @Nullable Port speech;
    private @Nullable Port floor;
    private @Nullable MediaReceiver receiver;
    private int speechReadsLeft;
    private Predicate<InetSocketAddress> speechSenders = from -> true;
    private Predicate<InetSocketAddress> floorSenders = from -> true;

    MediaPair(Traffic traffic) {
        this.traffic = traffic;
    }

    MediaPair(Traffic traffic, Port speech, Port floor) {
        this(traffic);
        this.speech = speech;
        this.floor = floor;
    }

    /** Unicast ports are not shared, so that two radios with one address find out now and not in a private call. */
    void open(Attachment attachment, MediaAddress at, EventLoop loop) throws IOException {
        boolean shared = at.address().isMulticastAddress();
        try {
            speech = new Port(attachment, at.speech(), shared);
            floor = new Port(attachment, at.floor(), shared);
            watch(loop);
        } catch (IOException trouble) {
            close();
            throw trouble;
        }
    }

    void watch(EventLoop loop) throws IOException {
        if (speech != null && floor != null)
            loop.watch(EventLoop.Turn.MEDIA, this::read, speech.channel(), floor.channel());
    }

    void takeOnly(Predicate<InetSocketAddress> speechFrom, Predicate<InetSocketAddress> floorFrom) {
        speechSenders = speechFrom;
        floorSenders = floorFrom;
    }

    void deliverTo(@Nullable MediaReceiver to) {
        receiver = to;
    }

    @Nullable
    Port speech() {
        return speech;
    }

    @Nullable
    Port floor() {
        return floor;
    }

    void read() {
        MediaReceiver first = receiver;
        speechReadsLeft = Traffic.READS_PER_CYCLE;
        readSpeech();
        for (int i = 0; i < Traffic.READS_PER_CYCLE; i++) {
            InetSocketAddress from = traffic.receive(floor, traffic.signalling);
            if (from == null) break;
            readSpeech();
            if (receiver == null || !floorSenders.test(from)) traffic.countUnexpected();
            else receiver.onFloorControl(traffic.signalling);
        }
        if (first != null) first.onDrained();
    }

    private void readSpeech() {
        for (; speechReadsLeft > 0; speechReadsLeft--) {
            InetSocketAddress from = traffic.receive(speech, traffic.speech);
            if (from == null) return;
            if (receiver == null || !speechSenders.test(from)) traffic.countUnexpected();
            else receiver.onSpeech(traffic.speech);
        }
    }

    void close() {
        if (speech != null) speech.close();
        if (floor != null) floor.close();
        speech = null;
        floor = null;
    }
}
