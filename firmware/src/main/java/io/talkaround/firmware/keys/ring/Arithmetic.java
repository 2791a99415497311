package io.talkaround.firmware.keys.ring;

import io.talkaround.firmware.cli.Failure;
import io.talkaround.firmware.thread.EventLoop;
import io.talkaround.firmware.thread.Worker;
import io.talkaround.protocol.common.Refusal;
import io.talkaround.protocol.security.keys.Outcome;
import java.util.ArrayDeque;
import java.util.Deque;

/**
 * Gives key arithmetic to the worker one job at a time, so that its other jobs and the watchdog get a turn between any
 * two. For the core thread.
 */
final class Arithmetic {
    /** Someone waits for a key of a call or of a log-on. Provisioning can stand back. */
    enum Lane {
        CALL(8),
        PROVISIONING(1024);

        final int maxWaiting;

        Lane(int maxWaiting) {
            this.maxWaiting = maxWaiting;
        }
    }

    interface Work<T> {
        T run() throws Refusal;
    }

    private record Job<T>(Work<T> work, Outcome<T> outcome, long wipes) {}

    private static final String BUSY = "The radio has too many keys to work on. Try again.";
    private static final String WIPED = "The keys have been wiped.";

    private final Worker worker;
    private final EventLoop loop;
    private final Deque<Job<?>> calls = new ArrayDeque<>();
    private final Deque<Job<?>> provisioning = new ArrayDeque<>();
    private boolean running;
    private long wipes;

    Arithmetic(Worker worker, EventLoop loop) {
        this.worker = worker;
        this.loop = loop;
    }

    <T> void submit(Lane lane, Work<T> work, Outcome<T> outcome) {
        Deque<Job<?>> waiting = lane == Lane.CALL ? calls : provisioning;
        if (waiting.size() >= lane.maxWaiting) {
            refuse(outcome, BUSY);
            return;
        }
        waiting.add(new Job<>(work, outcome, wipes));
        startNext();
    }

    void refuse(Outcome<?> outcome, String why) {
        // With the inbox full, an early answer is better than none.
        if (!loop.post(() -> outcome.refused(why))) outcome.refused(why);
    }

    /** No job from before this delivers its result. */
    void wipe() {
        wipes++;
    }

    private void startNext() {
        while (!running && !(calls.isEmpty() && provisioning.isEmpty())) {
            Job<?> job = (calls.isEmpty() ? provisioning : calls).remove();
            running = job.wipes() == wipes && worker.submit(() -> run(job));
            if (!running) refuse(job.outcome(), job.wipes() == wipes ? BUSY : WIPED);
        }
    }

    /** On the worker. */
    private <T> void run(Job<T> job) {
        Runnable answer = work(job);
        loop.postSurely(() -> {
            running = false;
            startNext();
            if (job.wipes() == wipes) answer.run();
            else job.outcome().refused(WIPED);
        });
    }

    private static <T> Runnable work(Job<T> job) {
        try {
            T result = job.work().run();
            return () -> job.outcome().done(result);
        } catch (Refusal refusal) {
            return () -> job.outcome().refused(refusal.getMessage());
        } catch (RuntimeException bug) {
            // One message that trips a bug must not stop the radio.
            return () -> job.outcome().refused(Failure.describeBug(bug));
        }
    }
}
