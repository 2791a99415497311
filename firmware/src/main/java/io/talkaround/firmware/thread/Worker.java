package io.talkaround.firmware.thread;

import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** The body of the thread that does whatever is slow, one job at a time. */
public final class Worker implements Runnable {
    private static final int JOBS = 256;

    private final BlockingQueue<Runnable> jobs = new ArrayBlockingQueue<>(JOBS);
    private final AtomicLong dropped = new AtomicLong();
    private volatile @Nullable Thread thread;
    private volatile boolean stopping;
    private final AtomicLong turns = new AtomicLong();

    /** Never waits or allocates. Returns false, and counts a drop, if too many jobs wait. */
    public boolean submit(Runnable job) {
        boolean taken = jobs.offer(job);
        if (!taken) dropped.incrementAndGet();
        LockSupport.unpark(thread);
        return taken;
    }

    /** See {@link Watchdog#watch}. */
    public long poke() {
        LockSupport.unpark(thread);
        return turns.get();
    }

    public long dropped() {
        return dropped.get();
    }

    /** Makes {@link #run} return once the waiting jobs are done. */
    public void shutdown() {
        stopping = true;
        LockSupport.unpark(thread);
    }

    @Override
    public void run() {
        thread = Thread.currentThread();
        while (!stopping || !jobs.isEmpty()) {
            turns.incrementAndGet();
            Runnable job = jobs.poll(); // take() would allocate for every wait
            if (job == null) LockSupport.park(this);
            else job.run();
        }
    }
}
