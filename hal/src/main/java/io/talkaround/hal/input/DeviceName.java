package io.talkaround.hal.input;

import io.talkaround.hal.gpio.Kernel;
import java.util.List;
import java.util.Objects;

/** An input device as the board file gives it: the kernel's name, which several event nodes may share, or a path. */
public record DeviceName(String text) {
    /** The nodes that may be it. Others are left shut, since closing a node holds the caller up for milliseconds. */
    public List<String> candidates(Kernel kernel) {
        if (isPath()) return List.of(text);
        return kernel.inputPaths().stream()
                .filter(path -> means(Objects.requireNonNullElse(kernel.inputName(path), text)))
                .toList();
    }

    public boolean means(String name) {
        return isPath() || plain(name).equalsIgnoreCase(plain(text));
    }

    /** Call it before each search: udev removes a folder with its last link, and the watch goes with it. */
    public void watch(Kernel kernel, int watcher) {
        String path = isPath() ? text : "/dev/input/";
        for (int end = path.indexOf('/', 1); end > 0; end = path.indexOf('/', end + 1))
            kernel.watchFolder(watcher, path.substring(0, end));
        if (isPath()) kernel.watchFolder(watcher, "/dev/input"); // where a link's target gets its owner
    }

    /** A sentence that lists the devices that are there. */
    public static String listAll(Kernel kernel) {
        List<String> names = kernel.inputPaths().stream()
                .map(path -> '"'
                        + Objects.requireNonNullElse(kernel.inputName(path), path)
                                .strip()
                        + '"')
                .distinct()
                .toList();
        return names.isEmpty() ? "This machine shows none." : "This machine has " + String.join(", ", names) + ".";
    }

    private boolean isPath() {
        return text.startsWith("/");
    }

    /** Makers pad their names with spaces that nobody sees. */
    private static String plain(String name) {
        return name.strip().replaceAll("\\s+", " ");
    }

    @Override
    public String toString() {
        return '"' + text + '"';
    }
}
