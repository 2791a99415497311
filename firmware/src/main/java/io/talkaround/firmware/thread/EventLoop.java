package io.talkaround.firmware.thread;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.SelectableChannel;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;

/** The core thread's selector and inbox. Other threads may only {@link #post} and {@link #wake}. */
public final class EventLoop implements Closeable {
    private static final int INBOX = 256;
    private static final long MILLISECOND = 1_000_000;

    /** Call control is read first: the first speech of a call is no use before its announcement. */
    public enum Turn {
        CALL_CONTROL,
        MEDIA
    }

    private static final class Watch {
        final Turn turn;
        final Runnable reader;
        boolean ready;

        Watch(Turn turn, Runnable reader) {
            this.turn = turn;
            this.reader = reader;
        }
    }

    private final Selector selector = Selector.open();
    private final BlockingQueue<Runnable> inbox = new ArrayBlockingQueue<>(INBOX);
    private final List<Watch> ready = new ArrayList<>();
    private final Consumer<SelectionKey> markReady = this::markReady;
    private final AtomicLong dropped = new AtomicLong();
    private final AtomicLong cycles = new AtomicLong();

    /** Whether the inbox may hold anything. Asking the queue would take its lock twice for each frame. */
    private volatile boolean posted;

    public EventLoop() throws IOException {}

    /** Runs the reader once in each cycle in which any of the channels has something, until they are closed. */
    public void watch(Turn turn, Runnable reader, SelectableChannel... channels) throws IOException {
        Watch watch = new Watch(turn, reader);
        for (SelectableChannel channel : channels) {
            channel.configureBlocking(false).register(selector, SelectionKey.OP_READ, watch);
        }
    }

    /** For a stream, whose owner changes through the key what it waits for. */
    public SelectionKey watch(int operations, Runnable handler, SelectableChannel channel) throws IOException {
        return channel.configureBlocking(false).register(selector, operations, new Watch(Turn.CALL_CONTROL, handler));
    }

    /** Has the core run the job. Returns false, and counts a drop, if the inbox is full. */
    public boolean post(Runnable job) {
        boolean taken = inbox.offer(job);
        if (!taken) dropped.incrementAndGet();
        posted = true;
        wake();
        return taken;
    }

    /** For what must not be lost, such as the release of PTT: waits for room. Not for the core itself. */
    public void postSurely(Runnable job) {
        while (!inbox.offer(job)) LockSupport.parkNanos(1_000_000);
        posted = true;
        wake();
    }

    /** See {@link Watchdog#watch}. */
    public long poke() {
        wake();
        return cycles.get();
    }

    /** A closed channel keeps its port until the selector has noticed. */
    public void releaseClosedChannels() throws IOException {
        selector.selectNow(key -> {});
    }

    public void wake() {
        selector.wakeup();
    }

    public long dropped() {
        return dropped.get();
    }

    /** Sleeps until there is input or the {@link System#nanoTime} has come; {@link Long#MAX_VALUE} never does. */
    public void await(long deadlineNs) throws IOException {
        cycles.incrementAndGet();
        long leftNs = deadlineNs - System.nanoTime();
        if (posted) selector.selectNow(markReady);
        else if (deadlineNs == Long.MAX_VALUE) selector.select(markReady);
        else if (leftNs >= MILLISECOND) selector.select(markReady, leftNs / MILLISECOND);
        else sleepOut(leftNs);
    }

    /** A selector counts in milliseconds, and to round up would make every timer late. */
    private void sleepOut(long leftNs) throws IOException {
        if (selector.selectNow(markReady) == 0) LockSupport.parkNanos(leftNs);
    }

    /** Reads the sockets that have something, then runs what was posted. */
    public void dispatch() {
        try {
            read(Turn.CALL_CONTROL);
            read(Turn.MEDIA);
        } finally {
            for (int i = 0; i < ready.size(); i++) ready.get(i).ready = false;
            ready.clear();
        }
        if (posted) runPosted();
    }

    private void runPosted() {
        posted = false;
        try {
            for (int waiting = inbox.size(); waiting > 0; waiting--)
                inbox.remove().run();
        } finally {
            if (!inbox.isEmpty()) posted = true;
        }
    }

    private void markReady(SelectionKey key) {
        Watch watch = (Watch) key.attachment();
        if (!watch.ready) ready.add(watch);
        watch.ready = true;
    }

    private void read(Turn turn) {
        for (int i = 0; i < ready.size(); i++) {
            if (ready.get(i).turn == turn) ready.get(i).reader.run();
        }
    }

    @Override
    public void close() throws IOException {
        selector.close();
    }
}
