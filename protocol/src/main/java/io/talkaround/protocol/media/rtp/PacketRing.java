package io.talkaround.protocol.media.rtp;

import java.nio.ByteBuffer;
import java.util.Arrays;

/** A preallocated queue of RTP packets. */
public final class PacketRing {
    private final ByteBuffer[] slots;
    private int head;
    private int size;

    public PacketRing(int capacity) {
        slots = new ByteBuffer[capacity];
        Arrays.setAll(slots, slot -> ByteBuffer.allocate(RtpPacket.MAX_OCTETS));
    }

    public int size() {
        return size;
    }

    public boolean isFull() {
        return size == slots.length;
    }

    /** Copies the packet in. The ring must not be full. */
    public void add(ByteBuffer packet) {
        ByteBuffer slot = slots[(head + size++) % slots.length];
        slot.clear().put(0, packet, packet.position(), packet.remaining()).limit(packet.remaining());
    }

    /** Takes the oldest packet, which is valid until the next add. */
    public ByteBuffer remove() {
        ByteBuffer oldest = slots[head];
        head = (head + 1) % slots.length;
        size--;
        return oldest;
    }

    public ByteBuffer oldest() {
        return slots[head];
    }
}
