package io.talkaround.firmware.link;

import io.talkaround.firmware.thread.EventLoop;
import io.talkaround.protocol.common.MediaAddress;
import io.talkaround.protocol.host.MediaReceiver;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** A speech and a floor control port, read in the order that {@link MediaReceiver} asks for. */
final class MediaPair {
    private final Traffic traffic;
    private @Nullable Port speech;
    private @Nullable Port floor;
    private @Nullable MediaReceiver receiver;
    private int speechReadsLeft;

    MediaPair(Traffic traffic) {
        this.traffic = traffic;
    }

    /** Unicast ports are not shared, so that two radios with one address find out now and not in a private call. */
    void open(Attachment attachment, MediaAddress at, EventLoop loop) throws IOException {
        boolean shared = at.address().isMulticastAddress();
        try {
            speech = new Port(attachment, at.speech(), shared);
            floor = new Port(attachment, at.floor(), shared);
            loop.watch(EventLoop.Turn.MEDIA, this::read, speech.channel(), floor.channel());
        } catch (IOException trouble) {
            close();
            throw trouble;
        }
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

    private void read() {
        MediaReceiver first = receiver;
        speechReadsLeft = Traffic.READS_PER_CYCLE;
        readSpeech();
        for (int i = 0; i < Traffic.READS_PER_CYCLE && traffic.receive(floor, traffic.signalling) != null; i++) {
            readSpeech();
            if (receiver == null) traffic.countUnexpected();
            else receiver.onFloorControl(traffic.signalling);
        }
        if (first != null) first.onDrained();
    }

    private void readSpeech() {
        for (; speechReadsLeft > 0 && traffic.receive(speech, traffic.speech) != null; speechReadsLeft--) {
            if (receiver == null) traffic.countUnexpected();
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
