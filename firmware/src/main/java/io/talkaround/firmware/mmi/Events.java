package io.talkaround.firmware.mmi;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonFactoryBuilder;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.json.JsonWriteFeature;
import io.talkaround.audio.ring.Ring;
import io.talkaround.protocol.client.View;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Carries events from the core to the fronts. Its body is a thread of its own, since a front may block. */
public final class Events implements Runnable {
    private static final int SLOTS = 512;

    /** A status of many groups is large, so few may wait. */
    private static final int MAX_STATUSES = 2;

    private static final long READER_WAITS_NS = 500_000_000;

    private static final long TICK_NS = 1_000_000_000;

    private static final class Line extends ByteArrayOutputStream {
        private ByteBuffer view = ByteBuffer.wrap(buf);

        @SuppressWarnings("ByteBufferBackingArray") // it wraps the whole array
        ByteBuffer bytes() {
            if (view.array() != buf) view = ByteBuffer.wrap(buf);
            return view.clear().limit(count);
        }
    }

    private final Ring<MmiEvent> ring = new Ring<>(SLOTS, MmiEvent::new);
    private final MmiEvent overflow = new MmiEvent();
    private final AtomicInteger waiting = new AtomicInteger();
    private final AtomicInteger statuses = new AtomicInteger();
    private final List<Front> fronts;
    private final List<Consumer<MmiEvent>> listeners = new ArrayList<>();
    private final long startNs;
    private volatile @Nullable Thread thread;
    private volatile boolean stopping;
    private final AtomicLong turns = new AtomicLong();
    private volatile boolean stalled;
    private final AtomicBoolean outdated = new AtomicBoolean();
    private boolean news;
    private long dropped;

    public Events(List<Front> fronts, long startNs) {
        this.fronts = List.copyOf(fronts);
        this.startNs = startNs;
    }

    /** For the core alone: begins an event, to be filled in and handed to {@link #send}. */
    public MmiEvent event(String name) {
        MmiEvent slot = isStatus(name) && statuses.get() >= MAX_STATUSES ? null : ring.claim();
        return (slot == null ? overflow : slot).start(name, (System.nanoTime() - startNs) / 1_000_000);
    }

    /** The listener gets each event on the core, even one that the fronts have no room for. It must send none. */
    public void listen(Consumer<MmiEvent> listener) {
        listeners.add(listener);
    }

    public void send(MmiEvent event) {
        for (int i = 0; i < listeners.size(); i++) listeners.get(i).accept(event);
        news = true;
        if (event == overflow) {
            dropped++;
            return;
        }
        if (isStatus(event.name())) statuses.incrementAndGet();
        waiting.incrementAndGet();
        ring.publish();
        LockSupport.unpark(thread);
    }

    /** For the core alone. */
    public void follow(View view) {
        for (int i = 0; i < fronts.size(); i++) {
            if (fronts.get(i).follow(view, news) && !outdated.getAndSet(true)) LockSupport.unpark(thread);
        }
        news = false;
    }

    /** For the watchdog: wakes the thread, and returns how often it has been round its loop. */
    public long poke() {
        LockSupport.unpark(thread);
        return turns.get();
    }

    /** Events that nobody took in time. */
    public long dropped() {
        return dropped;
    }

    /** Slows a script down to the pace at which it reads the answers. One that reads none is still obeyed. */
    public void awaitRoom() {
        long sinceNs = System.nanoTime();
        while ((waiting.get() > SLOTS / 2 || statuses.get() >= MAX_STATUSES) && !stalled) {
            stalled = System.nanoTime() - sinceNs > READER_WAITS_NS;
            LockSupport.parkNanos(1_000_000);
        }
    }

    /** Makes {@link #run} return once the waiting events are written. */
    public void shutdown() {
        stopping = true;
        LockSupport.unpark(thread);
    }

    @Override
    public void run() {
        thread = Thread.currentThread();
        Line line = new Line();
        boolean hasClock = fronts.stream().anyMatch(Front::hasClock);
        long drawnNs = System.nanoTime();
        // With only ASCII in the output, nobody's name can act on a terminal.
        JsonFactory factory = new JsonFactoryBuilder()
                .enable(JsonWriteFeature.ESCAPE_NON_ASCII)
                .rootValueSeparator("")
                .build();
        try (JsonGenerator json = factory.createGenerator(line)) {
            while (!stopping || !ring.isEmpty()) {
                turns.incrementAndGet();
                MmiEvent event = ring.peek();
                if (event != null) show(event, json, line);
                // A flood of events must not keep an emergency off the screen.
                boolean due = hasClock && System.nanoTime() - drawnNs >= TICK_NS;
                if (due || (event == null && outdated.getAndSet(false))) {
                    drawnNs = System.nanoTime();
                    fronts.forEach(Front::redraw);
                } else if (event == null && hasClock) {
                    LockSupport.parkNanos(this, drawnNs + TICK_NS - System.nanoTime());
                } else if (event == null) {
                    LockSupport.park(this);
                }
            }
        } catch (IOException impossible) {
            throw new UncheckedIOException(impossible);
        } catch (InterruptedException stop) {
            Thread.currentThread().interrupt();
        }
    }

    private void show(MmiEvent event, JsonGenerator json, Line line) throws IOException, InterruptedException {
        event.awaitPrecondition();
        line.reset();
        event.writeTo(json);
        json.flush();
        line.write('\n');
        for (int i = 0; i < fronts.size(); i++) fronts.get(i).show(event, line.bytes());
        if (isStatus(event.name())) statuses.decrementAndGet();
        event.start("", 0); // lets go of what it refers to
        ring.release();
        waiting.decrementAndGet();
        stalled = false;
    }

    private static boolean isStatus(String name) {
        return name.equals("status");
    }
}
