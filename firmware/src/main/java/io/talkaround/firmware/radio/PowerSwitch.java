package io.talkaround.firmware.radio;

import io.talkaround.firmware.cli.Failure;
import io.talkaround.firmware.cli.Printable;
import io.talkaround.protocol.time.Timers;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/** When the radio goes off, and with which exit status. */
final class PowerSwitch {
    /** How long the end of a talk burst may hold up power-off. */
    private static final long LAST_WORDS_NS = 1_500_000_000;

    private final CountDownLatch stopped = new CountDownLatch(1);
    private final Runnable askToQuit;
    private long offByNs = Timers.NEVER;
    private volatile int exitStatus;

    /** Any thread may run {@code askToQuit}. */
    PowerSwitch(Runnable askToQuit) {
        this.askToQuit = askToQuit;
    }

    // ---- For the core

    void turnOff() {
        if (isOn()) offByNs = System.nanoTime() + LAST_WORDS_NS;
    }

    boolean isOn() {
        return offByNs == Timers.NEVER;
    }

    boolean isDone(boolean transmitting) {
        return !isOn() && (!transmitting || System.nanoTime() >= offByNs);
    }

    long nextDeadlineNs() {
        return offByNs;
    }

    void onStopped() {
        stopped.countDown();
    }

    // ---- For any thread

    void fail() {
        exitStatus = Failure.JOB_FAILED;
    }

    int exitStatus() {
        return exitStatus;
    }

    /** A signal is an ordinary way to switch off, so it does not get the JVM's exit status of 128 and its number. */
    void onSignal() {
        if (stopped.getCount() == 0) return;
        askToQuit.run();
        try {
            Runtime.getRuntime().halt(stopped.await(20, TimeUnit.SECONDS) ? exitStatus : Failure.JOB_FAILED);
        } catch (InterruptedException stop) {
            Thread.currentThread().interrupt();
        }
    }

    /** A radio that lacks a thread must not look healthy. It stops, for its supervisor to start it again. */
    void onThreadDeath(Thread thread, Throwable bug) {
        fail();
        System.err.println("The " + thread.getName() + " thread has ended. " + Printable.of(Failure.describeBug(bug)));
        askToQuit.run();
    }
}
