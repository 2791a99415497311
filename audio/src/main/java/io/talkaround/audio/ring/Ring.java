package io.talkaround.audio.ring;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A bounded queue of preallocated, mutable slots between one producer thread and one consumer thread. The producer
 * claims a slot, fills it and publishes it; the consumer peeks at it and releases it. Nothing blocks or allocates.
 */
public final class Ring<T> {
    private final List<T> slots;
    private final AtomicLong published = new AtomicLong();
    private final AtomicLong released = new AtomicLong();
    private final AtomicLong dropped = new AtomicLong();

    public Ring(int capacity, Supplier<T> newSlot) {
        if (capacity < 1) throw new IllegalArgumentException("A ring needs at least one slot, not " + capacity);
        slots = new ArrayList<>(capacity);
        for (int i = 0; i < capacity; i++) slots.add(newSlot.get());
    }

    /** The slot to fill, still holding its old content; null, and counted as a drop, when the ring is full. */
    public @Nullable T claim() {
        if (!isFull()) return slot(published.get());
        dropped.incrementAndGet();
        return null;
    }

    /** Hands the claimed slot to the consumer. */
    public void publish() {
        if (isFull()) throw new IllegalStateException("No slot was claimed");
        published.incrementAndGet();
    }

    /** The oldest published slot, which is the consumer's until it releases it; null when there is none. */
    public @Nullable T peek() {
        return isEmpty() ? null : slot(released.get());
    }

    /** Hands the oldest slot back to the producer. */
    public void release() {
        if (isEmpty()) throw new IllegalStateException("There is no slot to release");
        released.incrementAndGet();
    }

    public boolean isEmpty() {
        return published.get() == released.get();
    }

    public boolean isFull() {
        return published.get() - released.get() == slots.size();
    }

    /** How many claims found the ring full. Any thread may ask. */
    public long dropped() {
        return dropped.get();
    }

    private T slot(long position) {
        return slots.get((int) (position % slots.size()));
    }
}
