package io.talkaround.hal;

/** The body of one thread that works a part of the board. It outlives its device: one that goes away is opened again. */
public interface Driver extends Runnable {
    /**
     * For the watchdog, from any thread: wakes the thread if it is idle, and returns how often it has been round its loop.
     * A healthy driver's count moves on within 5 s of a poke, whatever its device does.
     */
    long poke();

    /** Makes {@link #run} leave the device safe and return, within 2 s. Any thread may call it. */
    void shutdown();
}
