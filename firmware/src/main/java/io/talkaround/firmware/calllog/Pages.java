package io.talkaround.firmware.calllog;

import io.talkaround.firmware.state.Disk;
import io.talkaround.firmware.state.DurableFile;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;

/**
 * The call log on the card: a ring of files, of which only the newest is ever rewritten. Each begins with its page
 * number, so the order does not rest on a clock.
 */
final class Pages {
    static final int FILES = 16;
    static final int LINES = 200;
    private static final int FORMAT = 1;
    private static final String HEADING = "page ";

    private final Disk disk;
    private final Consumer<String> fault;
    private long number = -1;
    private List<String> page = List.of();

    Pages(Disk disk, Consumer<String> fault) {
        this.disk = disk;
        this.fault = fault;
    }

    /** Oldest first. */
    List<String> read() throws IOException {
        SortedMap<Long, List<String>> pages = new TreeMap<>();
        for (int i = 0; i < FILES; i++) {
            List<String> lines = file(i).load(fault);
            if (numberOf(lines) >= 0) pages.put(numberOf(lines), lines.subList(1, lines.size()));
        }
        return pages.values().stream().flatMap(List::stream).toList();
    }

    /** Finds the newest page, unless that is done. */
    private void open() throws IOException {
        if (number >= 0) return;
        List<String> newest = List.of(HEADING + 0);
        for (int i = 0; i < FILES; i++) {
            List<String> lines = file(i).load(fault);
            if (numberOf(lines) >= numberOf(newest)) newest = lines;
        }
        page = newest;
        number = numberOf(newest);
    }

    /** Takes the lines that it has stored out of the queue. A failure leaves the rest there. */
    void append(Queue<String> lines) throws IOException {
        open();
        while (!lines.isEmpty()) {
            boolean full = page.size() > LINES;
            long next = full ? number + 1 : number;
            List<String> grown = new ArrayList<>(full ? List.of(HEADING + next) : page);
            int taken = Math.min(lines.size(), LINES + 1 - grown.size());
            lines.stream().limit(taken).forEach(grown::add);
            file((int) (next % FILES)).save(grown);
            page = grown;
            number = next;
            for (int i = 0; i < taken; i++) lines.remove();
        }
    }

    private DurableFile file(int index) {
        return new DurableFile(disk, "log-" + index, FORMAT);
    }

    private static long numberOf(List<String> lines) {
        boolean numbered = !lines.isEmpty() && lines.get(0).matches(HEADING + "[0-9]{1,18}");
        return numbered ? Long.parseLong(lines.get(0).substring(HEADING.length())) : -1;
    }
}
