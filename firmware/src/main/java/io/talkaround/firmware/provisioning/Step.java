package io.talkaround.firmware.provisioning;

import io.talkaround.firmware.cli.Failure;
import io.talkaround.firmware.https.Trouble;
import io.talkaround.protocol.onnetwork.sip.BackOff;
import io.talkaround.protocol.time.Timer;
import io.talkaround.protocol.time.Timers;
import java.time.Duration;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/** One link of the chain: slow work off the core, repeated with a back-off. Each new reason for failing is told once. */
final class Step {
    private static final Duration FIRST_RETRY = Duration.ofSeconds(2);
    private static final Duration LONGEST_RETRY = Duration.ofMinutes(5);
    private static final Duration AFTER_REFUSED_LOGIN = Duration.ofMinutes(30);
    private static final int MAX_REASONS = 8;

    /** The blocking part. It returns what the core is to do with the result. */
    interface Work {
        Runnable run() throws Trouble;
    }

    /** What all steps share. */
    record Surroundings(
            Timers timers,
            RandomGenerator random,
            Executor slow,
            Executor core,
            Consumer<String> fault,
            Consumer<String> recovered,
            Runnable onTokenRefused) {}

    private final String name;
    private final Surroundings around;
    private final Supplier<Work> plan;
    private final Timer next;
    private final BackOff backOff;
    private final Set<String> told = new HashSet<>();
    private Trouble.@Nullable Kind failed;
    private boolean running;
    private boolean wantedAgain;
    private boolean done;
    private boolean stopped;

    /** The plan is asked for on the core before each attempt. */
    Step(String name, Surroundings around, Supplier<Work> plan) {
        this.name = name;
        this.around = around;
        this.plan = plan;
        next = around.timers.timer(name, Duration.ZERO, this::start);
        backOff = new BackOff(FIRST_RETRY, LONGEST_RETRY, around.random);
    }

    void start() {
        wantedAgain = running;
        if (running || stopped) return;
        running = true;
        next.stop();
        Work work = plan.get();
        around.slow.execute(() -> around.core.execute(attempt(work)));
    }

    /** Soon, but no more often than the back-off lets a step that is failing. */
    void request() {
        if (failed == null) start();
    }

    void startIn(Duration wait) {
        next.startFor(wait.toNanos());
    }

    /** The way to the servers is open again. */
    void retryNow() {
        if (failed == Trouble.Kind.PASSING) start();
    }

    /** For good. The result of work in progress is dropped. */
    void stop() {
        stopped = true;
        next.stop();
    }

    String status() {
        return stopped ? "stopped" : failed != null ? "failed" : done ? "done" : "waiting";
    }

    private Runnable attempt(Work work) {
        try {
            Runnable result = work.run();
            return () -> onSuccess(result);
        } catch (Trouble trouble) {
            return () -> onFailure(trouble);
        } catch (RuntimeException bug) { // no answer of a server may end the thread, and with it the radio
            return () -> onFailure(new Trouble(Failure.describeBug(bug)));
        }
    }

    private void onSuccess(Runnable result) {
        running = false;
        if (stopped) return;
        if (failed != null) around.recovered.accept("The radio has got its " + name + ".");
        failed = null;
        done = true;
        told.clear();
        backOff.reset();
        if (wantedAgain) startIn(Duration.ZERO);
        result.run();
    }

    private void onFailure(Trouble trouble) {
        running = false;
        if (stopped) return;
        // A token that is refused twice running would be refused however often it was renewed.
        if (trouble.kind() == Trouble.Kind.TOKEN_REFUSED && failed != trouble.kind()) around.onTokenRefused.run();
        failed = trouble.kind();
        if (told.size() < MAX_REASONS && told.add(trouble.getMessage()))
            around.fault.accept("The radio cannot get its " + name + ". " + trouble.getMessage() + " It keeps trying.");
        next.startFor(failed == Trouble.Kind.LOGIN_REFUSED ? AFTER_REFUSED_LOGIN.toNanos() : backOff.nextNs());
    }
}
