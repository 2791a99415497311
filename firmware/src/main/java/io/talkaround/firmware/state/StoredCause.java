package io.talkaround.firmware.state;

import io.talkaround.firmware.cli.FileTrouble;
import io.talkaround.firmware.thread.Worker;
import io.talkaround.firmware.toml.Setting;
import io.talkaround.protocol.common.AlertCause;
import java.io.IOException;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Why the user's own alert stands. It is apart from {@link StoredAlerts}, whose file the first release has to read. */
public final class StoredCause {
    private static final int FORMAT = 1;

    private final @Nullable DurableFile file;
    private final Worker worker;
    private final Consumer<String> fault;
    private AlertCause cause = AlertCause.USER;

    /** With no disk nothing is remembered. */
    public StoredCause(@Nullable Disk disk, Worker worker, Consumer<String> fault) {
        file = disk == null ? null : new DurableFile(disk, "cause", FORMAT);
        this.worker = worker;
        this.fault = fault;
    }

    public void restore() {
        try {
            List<String> lines = file == null ? List.of() : file.load(fault);
            for (AlertCause each : AlertCause.values()) {
                if (lines.contains(Setting.wordFor(each))) cause = each;
            }
        } catch (IOException trouble) {
            fault.accept("The cause of the stored alert cannot be read: " + FileTrouble.cause(trouble) + ".");
        }
    }

    public AlertCause get() {
        return cause;
    }

    /** For the core. */
    public void set(AlertCause now) {
        DurableFile to = file;
        if (now != cause && to != null) worker.submit(() -> save(to, now));
        cause = now;
    }

    private void save(DurableFile to, AlertCause now) {
        try {
            to.save(List.of(Setting.wordFor(now)));
        } catch (IOException trouble) {
            fault.accept("The cause of the alert cannot be stored: " + FileTrouble.cause(trouble) + ".");
        }
    }
}
