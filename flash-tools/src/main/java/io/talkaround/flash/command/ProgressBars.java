package io.talkaround.flash.command;

import java.io.PrintStream;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;

/** A bar for each port. On a terminal they are redrawn in place; in a log there is a line for each tenth. */
final class ProgressBars {
    private static final int WIDTH = 30;

    private final PrintStream out;
    private final boolean terminal;
    private final Map<String, Integer> percents = new LinkedHashMap<>();
    private final Map<String, String> lines = new LinkedHashMap<>();

    ProgressBars(PrintStream out, boolean terminal) {
        this.out = out;
        this.terminal = terminal;
    }

    synchronized void show(String port, long arrived, long total) {
        int percent = (int) (100 * arrived / Math.max(1, total));
        int step = terminal ? percent : percent / 10;
        if (Objects.equals(percents.put(port, step), step)) return;
        int filled = percent * WIDTH / 100;
        String line = "[" + "#".repeat(filled) + ".".repeat(WIDTH - filled) + "] "
                + "%3d %% of %d KiB  %s".formatted(percent, (total + 1023) / 1024, port);
        if (!terminal) {
            Job.say(out, line);
            return;
        }
        if (!lines.isEmpty()) out.print("\033[" + lines.size() + "F");
        lines.put(port, line);
        lines.values().forEach(each -> Job.say(out, each));
    }
}
