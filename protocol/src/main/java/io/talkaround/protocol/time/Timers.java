package io.talkaround.protocol.time;

import io.talkaround.protocol.config.CounterName;
import io.talkaround.protocol.config.TimerName;
import io.talkaround.protocol.config.Timing;
import java.time.Duration;
import java.util.Arrays;

/** The running timers of one radio, in a heap by deadline. Starting and stopping one allocates nothing. */
public final class Timers {
    public static final long NEVER = Long.MAX_VALUE;

    /** Lateness up to this is made good, so that repeats do not drift. After a longer stall the missed ones are skipped. */
    private static final long CATCH_UP_NS = 250_000_000;

    private final Timing timing;
    private Timer[] heap = new Timer[64];
    private final Timer vacant = new Timer(this, "", 0, () -> {});
    private final LinkDelay link = new LinkDelay(this);
    private int size;
    private long nowNs;
    private long countFromNs;
    private long starts;

    public Timers(Timing timing) {
        this.timing = timing;
    }

    /** A timer of the standard, with its configured value. */
    public Timer timer(TimerName name, Runnable onExpiry) {
        return timer(name.name(), timing.of(name), onExpiry);
    }

    /** A timer that the standard does not have. */
    public Timer timer(String name, Duration value, Runnable onExpiry) {
        return new Timer(this, name, value.toNanos(), onExpiry);
    }

    public Counter counter(CounterName name) {
        return new Counter(this, name, timing.limit(name));
    }

    public LinkDelay link() {
        return link;
    }

    public long nowNs() {
        return nowNs;
    }

    /** Moves the monotonic clock on without running any timer. */
    public void setTime(long monotonicNs) {
        nowNs = monotonicNs;
        countFromNs = monotonicNs;
    }

    public long nextDeadlineNs() {
        return size == 0 ? NEVER : heap[0].deadlineNs;
    }

    /** Runs every timer that is due, earliest first. */
    public void runExpired() {
        try {
            while (nextDeadlineNs() <= nowNs) {
                Timer due = heap[0];
                remove(due);
                countFromNs = nowNs - due.deadlineNs <= CATCH_UP_NS ? due.deadlineNs : nowNs;
                due.onExpiry.run();
            }
        } finally {
            countFromNs = nowNs;
        }
    }

    /** For an expiry that goes on to wait for an answer: what it starts runs in full, however late it came. */
    public void countFromNow() {
        countFromNs = nowNs;
    }

    long countFromNs() {
        return countFromNs;
    }

    void add(Timer timer, long deadlineNs) {
        remove(timer);
        if (size == heap.length) heap = Arrays.copyOf(heap, 2 * size);
        timer.deadlineNs = deadlineNs;
        timer.startOrder = starts++;
        settle(timer, size++);
    }

    void remove(Timer timer) {
        int gap = timer.heapIndex;
        if (gap == Timer.STOPPED) return;
        timer.heapIndex = Timer.STOPPED;
        if (gap != --size) settle(heap[size], gap);
        heap[size] = vacant; // or the heap would keep a finished call alive
    }

    private void settle(Timer timer, int gap) {
        while (gap > 0 && timer.expiresBefore(heap[(gap - 1) / 2])) {
            int parent = (gap - 1) / 2;
            place(heap[parent], gap);
            gap = parent;
        }
        for (int child = 2 * gap + 1; child < size; child = 2 * gap + 1) {
            if (child + 1 < size && heap[child + 1].expiresBefore(heap[child])) child++;
            if (!heap[child].expiresBefore(timer)) break;
            place(heap[child], gap);
            gap = child;
        }
        place(timer, gap);
    }

    private void place(Timer timer, int index) {
        heap[index] = timer;
        timer.heapIndex = index;
    }
}
