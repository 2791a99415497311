package io.talkaround.flash.serial;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** The serial ports that carry the kernel's messages or a login. A second reader would steal what is typed there. */
public final class Consoles {
    private final Path root;

    public Consoles(Path root) {
        this.root = root;
    }

    boolean include(Path device) {
        String name = String.valueOf(device.getFileName());
        return ofTheKernel().contains(name)
                || Stream.of("serial-getty@", "getty@").anyMatch(getty -> isRunning(getty + name + ".service"));
    }

    private List<String> ofTheKernel() {
        try {
            return List.of(Files.readString(root.resolve("sys/class/tty/console/active"))
                    .strip()
                    .split(" ", -1));
        } catch (IOException noSysfs) {
            return List.of();
        }
    }

    /** A getty takes no lock, and the service cannot see its process. systemd keeps this link while a unit runs. */
    private boolean isRunning(String unit) {
        return Files.exists(root.resolve("run/systemd/units/invocation:" + unit), LinkOption.NOFOLLOW_LINKS);
    }
}
