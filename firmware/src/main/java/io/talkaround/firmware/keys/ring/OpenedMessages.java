package io.talkaround.firmware.keys.ring;

import io.talkaround.firmware.cli.FileTrouble;
import io.talkaround.firmware.state.Disk;
import io.talkaround.firmware.state.DurableFile;
import io.talkaround.firmware.thread.Worker;
import io.talkaround.protocol.common.Refusal;
import io.talkaround.protocol.security.keys.IMessage;
import io.talkaround.protocol.security.keys.ReplayWindow;
import java.io.IOException;
import java.util.HexFormat;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The replay window of key messages, kept through a restart: a PCK that opened twice would repeat its nonces. */
final class OpenedMessages {
    private static final int FORMAT = 1;

    private final ReplayWindow window = new ReplayWindow();
    private final @Nullable DurableFile file;
    private final Worker worker;
    private final Consumer<String> fault;

    OpenedMessages(@Nullable Disk disk, Worker worker, Consumer<String> fault) {
        file = disk == null ? null : new DurableFile(disk, "opened", FORMAT);
        this.worker = worker;
        this.fault = fault;
        try {
            for (String text : file == null ? List.<String>of() : file.load(fault)) {
                KeyLine line = new KeyLine(text);
                window.restore(line.octets(), line.number());
            }
        } catch (IOException | RuntimeException trouble) {
            fault.accept("The stored list of key messages cannot be read: " + trouble.getMessage() + ".");
        }
    }

    void check(IMessage message, long utcSeconds) throws Refusal {
        window.check(message, utcSeconds);
    }

    void admit(IMessage message, long utcSeconds) throws Refusal {
        window.admit(message, utcSeconds);
        DurableFile to = file;
        if (to == null) return;
        List<String> lines = window.recent(utcSeconds).entrySet().stream()
                .map(opened -> KeyLine.of(
                        "message", HexFormat.of().formatHex(opened.getKey().bytes()), opened.getValue()))
                .toList();
        worker.submit(() -> save(to, lines));
    }

    private void save(DurableFile to, List<String> lines) {
        try {
            to.save(lines);
        } catch (IOException trouble) {
            fault.accept("The list of key messages cannot be stored: " + FileTrouble.cause(trouble) + ".");
        }
    }
}
