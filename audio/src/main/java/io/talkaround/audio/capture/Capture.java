package io.talkaround.audio.capture;

import io.talkaround.audio.AudioException;
import io.talkaround.audio.Pcm;
import io.talkaround.audio.codec.AmrWb;
import io.talkaround.audio.device.Microphone;
import io.talkaround.audio.device.Outage;
import io.talkaround.audio.ring.Ring;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The body of the capture thread. One other thread, the core, opens and closes bursts and empties {@link #frames};
 * none of its calls blocks or allocates. Every burst ends with one frame marked last. The microphone stays the
 * caller's, to close once {@link #run} has returned.
 */
public final class Capture implements Runnable {
    private static final int FRAMES = 256;
    private static final int BURSTS = 64;
    private static final long STILL_OPEN = Long.MAX_VALUE;

    /** How long after a sound a microphone may deliver it. */
    private static final long DEVICE_DELAY_NS = 100_000_000;

    /** Closing writes into the burst's own slot, so a full ring can never leave the microphone open. */
    private static final class Burst {
        int number;
        long openedNs;
        volatile int mode;
        volatile long lengthNs;
    }

    private final Microphone microphone;
    private final SpeechCoder coder;
    private final Runnable wakeCore;
    private final Consumer<String> fault;
    private final Outage outage;
    private final Ring<Burst> bursts = new Ring<>(BURSTS, Burst::new);
    private final Ring<CapturedFrame> frames = new Ring<>(FRAMES, CapturedFrame::new);
    private final short[] pcm = new short[Pcm.FRAME_SAMPLES];
    private volatile @Nullable Thread thread;
    private volatile boolean stopping;
    private final AtomicLong turns = new AtomicLong();

    /** The core thread's alone. */
    private @Nullable Burst open;

    /** The callbacks run on the capture thread: {@code wakeCore} after each frame, the others with a sentence. */
    public Capture(
            Microphone microphone,
            boolean gainControl,
            boolean noiseSuppression,
            Runnable wakeCore,
            Consumer<String> fault,
            Consumer<String> recovered)
            throws AudioException {
        this.microphone = microphone;
        this.coder = new SpeechCoder(gainControl, noiseSuppression);
        this.wakeCore = wakeCore;
        this.fault = fault;
        this.outage = new Outage("microphone", fault, recovered);
    }

    public Ring<CapturedFrame> frames() {
        return frames;
    }

    /** Starts a burst at this instant, in an AMR-WB mode from 0 to 8. One that is still open is closed first. */
    public void open(int burst, int mode) {
        open(burst, mode, System.nanoTime());
    }

    /** The same for a press that was a moment ago, at that {@link System#nanoTime}. */
    public void open(int burst, int mode, long sinceNs) {
        requireMode(mode);
        close();
        Burst next = bursts.claim();
        if (next == null) return;
        next.number = burst;
        next.mode = mode;
        next.openedNs = sinceNs;
        next.lengthNs = STILL_OPEN;
        open = next;
        bursts.publish();
        LockSupport.unpark(thread);
    }

    /** Changes the mode of the open burst, from its next frame. */
    public void setMode(int mode) {
        requireMode(mode);
        if (open != null) open.mode = mode;
    }

    /** Ends the burst at this instant. The rest of it is delivered when the frame now being heard is over. */
    public void close() {
        if (open != null) open.lengthNs = System.nanoTime() - open.openedNs;
        open = null;
    }

    /** For a watchdog, from any thread: wakes this one, and returns how often it has been round its loop. */
    public long poke() {
        LockSupport.unpark(thread);
        return turns.get();
    }

    /** Ends any burst and makes {@link #run} return. Any thread may call it. */
    public void shutdown() {
        stopping = true;
        LockSupport.unpark(thread);
    }

    @Override
    public void run() {
        thread = Thread.currentThread();
        long refused = 0;
        try (coder) {
            while (!isStopping() || !bursts.isEmpty()) {
                turns.incrementAndGet();
                Burst burst = bursts.peek();
                if (burst == null) {
                    idle();
                    continue;
                }
                capture(burst);
                bursts.release();
                coder.reset();
                if (bursts.dropped() > refused) {
                    refused = bursts.dropped();
                    fault.accept("The microphone fell " + BURSTS + " presses behind and missed one. Press again.");
                }
            }
        }
    }

    private void idle() {
        long untilRetryNs = outage.untilRetryNs(System.nanoTime());
        if (!outage.isOn()) LockSupport.park(this);
        else if (untilRetryNs > 0) LockSupport.parkNanos(this, untilRetryNs);
        else retry();
    }

    private void retry() {
        try {
            microphone.probe();
            outage.worked();
        } catch (AudioException stillAway) {
            outage.failed(System.nanoTime());
        }
    }

    private void capture(Burst burst) {
        try {
            microphone.start(burst.openedNs);
            listen(burst);
        } catch (AudioException e) {
            outage.report(e, System.nanoTime());
            CapturedFrame frame = claim(burst, true);
            if (frame != null) {
                frame.length = 0;
                frame.pause = false;
                publish();
            }
        } finally {
            microphone.stop();
        }
    }

    private void listen(Burst burst) throws AudioException {
        long end = Long.MAX_VALUE; // Like at, in samples since the opening.
        int overdue = 0;
        boolean last = false;
        for (long at = 0; !last; at += Pcm.FRAME_SAMPLES) {
            end = Math.min(end, isStopping() ? at : burst.lengthNs / Pcm.SAMPLE_NS);
            if (at < end) {
                // One such read may be this thread held up, with speech still queued behind it.
                if (readIsOverdue(burst)) overdue++;
                end = Math.max(at, Math.min(end, overdue > 1 ? at : burst.lengthNs / Pcm.SAMPLE_NS));
            }
            int heard = (int) Math.max(0, Math.min(Pcm.FRAME_SAMPLES, end - at));
            Arrays.fill(pcm, heard, Pcm.FRAME_SAMPLES, (short) 0);
            last = at + Pcm.FRAME_SAMPLES - coder.delaySamples() >= end;
            CapturedFrame frame = claim(burst, last);
            if (frame == null) continue;
            coder.code(pcm, burst.mode, frame);
            publish();
        }
    }

    /**
     * Reads a frame, and tells whether it was waited for until well after the closing. A device that has lost samples
     * would otherwise make up the count with what was said after the release.
     */
    private boolean readIsOverdue(Burst burst) throws AudioException {
        long beforeNs = System.nanoTime();
        microphone.read(pcm);
        long afterNs = System.nanoTime();
        outage.worked();
        return afterNs - beforeNs > Pcm.FRAME_NS / 4 && afterNs - burst.openedNs - DEVICE_DELAY_NS > burst.lengthNs;
    }

    /** A full ring drops and counts a frame, but the core waits for the last one, so that one waits for room. */
    private @Nullable CapturedFrame claim(Burst burst, boolean last) {
        while (last && frames.isFull() && !isStopping()) LockSupport.parkNanos(this, Pcm.FRAME_NS);
        CapturedFrame frame = frames.claim();
        if (frame != null) {
            frame.burst = burst.number;
            frame.last = last;
        }
        return frame;
    }

    private void publish() {
        turns.incrementAndGet();
        frames.publish();
        wakeCore.run();
    }

    private boolean isStopping() {
        return stopping || Thread.currentThread().isInterrupted();
    }

    private static void requireMode(int mode) {
        if (mode < 0 || mode > AmrWb.HIGHEST_MODE) throw new IllegalArgumentException("No AMR-WB mode " + mode);
    }
}
