package io.talkaround.firmware.state;

import static java.util.Objects.requireNonNull;

import io.talkaround.firmware.cli.FileTrouble;
import io.talkaround.protocol.security.srtp.IndexLedger;
import java.io.IOException;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/**
 * Reserves packet indices on the disk before they are used, so that a power cut skips some and repeats none. Where there
 * is no record, or none can be written, they start at random.
 */
public final class StoredIndices implements IndexLedger {
    /** Enough for 65,000 starts, and for hours of floor messages while the next reservation is written. */
    static final int RESERVED = 1 << 14;

    private static final int FORMAT = 1;
    private static final int RANDOM_BELOW = 1 << 29;

    private final @Nullable DurableFile file;
    private final Predicate<Runnable> worker;
    private final Consumer<String> fault;
    private final int leap;
    private int used;
    private long renewAt = Long.MAX_VALUE;

    /** Any thread may call {@code fault}. */
    public StoredIndices(
            @Nullable Disk disk, Predicate<Runnable> worker, RandomGenerator random, Consumer<String> fault) {
        file = disk == null ? null : new DurableFile(disk, "indices", FORMAT);
        this.worker = worker;
        this.fault = fault;
        leap = random.nextInt(RANDOM_BELOW);
        used = leap;
    }

    /** Waits for the disk, so it is for boot. */
    public void reserve() {
        if (file == null) return;
        try {
            // The copy that stands in for a damaged one is a reservation behind.
            boolean[] damaged = {false};
            List<String> lines = file.load(fault.andThen(message -> damaged[0] = true));
            if (!lines.isEmpty()) used = plus(Integer.parseInt(lines.get(0)), damaged[0] ? 2 * RESERVED : 0);
        } catch (IOException | NumberFormatException trouble) {
            fault.accept("The stored packet indices cannot be read: " + trouble.getMessage() + ". Check the storage.");
        }
        if (save(file, used)) renewAt = (long) used + RESERVED / 2;
        else used = plus(used, leap);
    }

    @Override
    public int fresh() {
        int next = plus(used, 1);
        onUsed(next);
        return next;
    }

    @Override
    public void onUsed(int number) {
        used = Math.max(used, number);
        if (used >= renewAt) renew(requireNonNull(file), used);
    }

    private void renew(DurableFile to, int from) {
        if (worker.test(() -> save(to, from))) renewAt = (long) from + RESERVED / 2;
    }

    private static int plus(int number, int more) {
        return (number + more) & Integer.MAX_VALUE;
    }

    private boolean save(DurableFile to, int from) {
        try {
            to.save(List.of(Integer.toString(plus(from, RESERVED))));
            return true;
        } catch (IOException trouble) {
            fault.accept("The packet indices cannot be stored: " + FileTrouble.cause(trouble)
                    + ". They start at random instead. Mend the storage.");
            return false;
        }
    }
}
