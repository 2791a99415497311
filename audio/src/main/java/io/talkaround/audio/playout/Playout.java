package io.talkaround.audio.playout;

import io.talkaround.audio.AudioException;
import io.talkaround.audio.Pcm;
import io.talkaround.audio.codec.AmrWb;
import io.talkaround.audio.device.Outage;
import io.talkaround.audio.device.Speaker;
import io.talkaround.audio.playout.Counters.Counter;
import io.talkaround.audio.ring.Ring;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The body of the playout thread. One other thread, the core, hands it frames and tones; none of those calls blocks or
 * allocates. The speaker stays the caller's, to close once {@link #run} has returned.
 */
public final class Playout implements Runnable {
    private static final int ORDERS = 1024;
    private static final long LAST_WORDS_NS = 1_000_000_000;

    /** After a stall of the speaker, "speak now" would come in the middle of the speech. */
    private static final long PERMIT_KEEPS_NS = 500_000_000;

    private enum Kind {
        FRAME,
        REPEAT,
        END_OF_BURST,
        TONE,
        PROMPT,
        REPLAY,
        HUSH,
        MICROPHONE_OPENED
    }

    private static final class Order {
        final byte[] frame = new byte[AmrWb.MAX_FRAME_BYTES];
        Kind kind = Kind.FRAME;
        Tone tone = Tone.GRANTED;

        @Nullable
        Prompt prompt;

        int ssrc;
        int timestamp;
        int framesLate;
        long timeNs;
    }

    private final Counters counters = new Counters();
    private final Ring<Order> orders = new Ring<>(ORDERS, Order::new);
    private final short[] pcm = new short[Pcm.FRAME_SAMPLES];
    private final Mixer mixer;
    private final GuardedSpeaker speaker;
    private volatile boolean stopping;
    private volatile boolean microphoneOpen;
    private boolean knownOpen;
    private volatile double volume = 1;
    private final AtomicLong turns = new AtomicLong();

    /** Set only while idle: while it plays, the thread wakes for the speaker and not for every packet too. */
    private volatile @Nullable Thread parked;

    /** {@code fault} and {@code recovered} are called on the playout thread, with a sentence for the user. */
    public Playout(Speaker speaker, Consumer<String> fault, Consumer<String> recovered) throws AudioException {
        this.speaker = new GuardedSpeaker(speaker, new Outage("speaker", fault, recovered));
        warmUp();
        mixer = new Mixer(counters);
    }

    /** Loads and runs the code that the first burst and the first tone need. */
    private void warmUp() throws AudioException {
        try (Mixer rehearsal = new Mixer(new Counters())) {
            Order order = new Order();
            order.frame[0] = AmrWb.header(0);
            obey(order, rehearsal);
            obey(order, rehearsal);
            rehearsal.tones.add(Tone.GRANTED);
            for (int i = 1; i <= 2; i++) rehearsal.render(i * Pcm.FRAME_NS, pcm);
        }
    }

    /**
     * Queues a copy of one AMR-WB frame in storage format. The frames of one packet have the same {@code arrivalNs}, a
     * {@link System#nanoTime}, and timestamps 320 apart. A malformed frame is dropped and counted.
     */
    public void play(int ssrc, int rtpTimestamp, byte[] frame, int length, long arrivalNs) {
        queue(Kind.FRAME, ssrc, rtpTimestamp, frame, length, 0, arrivalNs);
    }

    /** The same for a frame whose own packet was lost, and which came in one up to {@code framesLate} later. */
    public void playRepeat(int ssrc, int rtpTimestamp, byte[] frame, int length, int framesLate, long arrivalNs) {
        queue(Kind.REPEAT, ssrc, rtpTimestamp, frame, length, framesLate, arrivalNs);
    }

    private void queue(
            Kind kind, int ssrc, int rtpTimestamp, byte[] frame, int length, int framesLate, long arrivalNs) {
        if (!AmrWb.isWellFormed(frame, length)) {
            counters.count(Counter.MALFORMED);
            return;
        }
        Order order = claim(kind);
        if (order == null) return;
        order.ssrc = ssrc;
        order.timestamp = rtpTimestamp;
        order.framesLate = framesLate;
        order.timeNs = arrivalNs;
        System.arraycopy(frame, 0, order.frame, 0, length);
        publish();
    }

    /** The talker has finished. What is buffered is still played, and so is a straggler. */
    public void endOfBurst(int ssrc) {
        Order order = claim(Kind.END_OF_BURST);
        if (order == null) return;
        order.ssrc = ssrc;
        order.timeNs = System.nanoTime();
        publish();
    }

    public void tone(Tone tone) {
        Order order = claim(Kind.TONE);
        if (order == null) return;
        order.tone = tone;
        order.timeNs = System.nanoTime();
        publish();
    }

    public void say(Prompt prompt) {
        Order order = claim(Kind.PROMPT);
        if (order == null) return;
        order.prompt = prompt;
        publish();
    }

    /** Ends the tone or prompt that sounds, and forgets those that wait. */
    public void hush() {
        if (claim(Kind.HUSH) != null) publish();
    }

    /** Plays the last burst heard again, until live speech arrives. Returns false if there is none. */
    public boolean replay() {
        if (!mixer.replay.isAvailable() || claim(Kind.REPLAY) == null) return false;
        publish();
        return true;
    }

    /** An open microphone sends out again what the speaker plays. So a replay or a backlog ends, and tones hold back. */
    public void setMicrophoneOpen(boolean open) {
        microphoneOpen = open;
        if (open && claim(Kind.MICROPHONE_OPENED) != null) orders.publish();
        LockSupport.unpark(parked);
    }

    /** Makes {@link #run} return, after at most a second more of what is buffered. Any thread may call it. */
    public void shutdown() {
        stopping = true;
        LockSupport.unpark(parked);
    }

    /** The factor on all that is played, from 0 to 1. Any thread may set it. */
    public void setVolume(double factor) {
        volume = factor;
    }

    /** For a watchdog, from any thread: wakes this one, and returns how often it has been round its loop. */
    public long poke() {
        LockSupport.unpark(parked);
        return turns.get();
    }

    /** The counts so far, by name, in a fixed order. Any thread may call it; it allocates. */
    public Map<String, Long> counters() {
        return counters.snapshot();
    }

    private @Nullable Order claim(Kind kind) {
        Order order = orders.claim();
        if (order == null) counters.count(Counter.DROPPED);
        else order.kind = kind;
        return order;
    }

    private void publish() {
        orders.publish();
        LockSupport.unpark(parked);
    }

    @Override
    public void run() {
        try (mixer) {
            while (!stopping && !Thread.currentThread().isInterrupted()) {
                turns.incrementAndGet();
                takeOrders();
                if (!playFrame()) park();
            }
            takeOrders();
            long sinceNs = System.nanoTime();
            mixer.replay.stop();
            mixer.prompts.clear();
            mixer.talkers.endAll(sinceNs);
            while (System.nanoTime() - sinceNs < LAST_WORDS_NS
                    && !Thread.currentThread().isInterrupted()) {
                if (playFrame()) continue;
                if (mixer.talkers.sounding() == 0) break;
                LockSupport.parkNanos(this, mixer.talkers.idleNs(System.nanoTime()));
            }
            speaker.rest();
        }
    }

    private void takeOrders() {
        knownOpen = microphoneOpen;
        mixer.tones.setMicrophoneOpen(knownOpen);
        mixer.prompts.setMicrophoneOpen(knownOpen);
        // Bounded, so that a flood cannot keep the speaker waiting.
        for (int i = 0; i < ORDERS; i++) {
            Order order = orders.peek();
            if (order == null) return;
            obey(order, mixer);
            orders.release();
        }
    }

    private static void obey(Order order, Mixer mixer) {
        switch (order.kind) {
            case FRAME -> mixer.offer(order.ssrc, order.timestamp, order.frame, order.timeNs);
            case REPEAT ->
                mixer.talkers.offerRepeat(order.ssrc, order.timestamp, order.frame, order.framesLate, order.timeNs);
            case END_OF_BURST -> mixer.talkers.endOfBurst(order.ssrc, order.timeNs);
            case TONE -> {
                if (order.tone != Tone.GRANTED || System.nanoTime() - order.timeNs < PERMIT_KEEPS_NS)
                    mixer.tones.add(order.tone);
            }
            case PROMPT -> {
                if (order.prompt != null) mixer.prompts.add(order.prompt);
                order.prompt = null;
            }
            case HUSH -> {
                mixer.tones.hush();
                mixer.prompts.hush();
            }
            case REPLAY -> mixer.replay.start();
            case MICROPHONE_OPENED -> {
                mixer.replay.stop();
                mixer.talkers.dropBacklogs();
            }
        }
    }

    private boolean playFrame() {
        int samples = mixer.render(speaker.nextFrameNs(), pcm);
        double gain = volume;
        for (int i = 0; gain < 1 && i < samples; i++) pcm[i] = (short) (pcm[i] * gain);
        if (samples > 0) speaker.play(pcm, samples);
        else speaker.rest();
        return samples > 0;
    }

    private void park() {
        long untilRetryNs = speaker.tend();
        parked = Thread.currentThread();
        if (orders.isEmpty() && !stopping && knownOpen == microphoneOpen) {
            long idleNs = Math.min(untilRetryNs, mixer.idleNs(System.nanoTime()));
            if (idleNs == Talkers.NEVER) LockSupport.park(this);
            else LockSupport.parkNanos(this, idleNs);
        }
        parked = null;
    }
}
