package io.talkaround.firmware.keys.lab;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNull;

import io.talkaround.firmware.cli.Failure;
import io.talkaround.firmware.cli.FileTrouble;
import io.talkaround.firmware.cli.Printable;
import io.talkaround.firmware.keys.ring.KeyStore;
import io.talkaround.firmware.state.Disk;
import io.talkaround.firmware.state.StateDirectory;
import io.talkaround.protocol.security.keys.Domain;
import io.talkaround.protocol.security.keys.HeldKeys;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;

/** Reads and changes the directories and files that the key manager is given. */
final class Folders {
    private static final int MAX_FILE_BYTES = 2 << 20;

    interface Job {
        void run(Disk disk) throws IOException, Failure;
    }

    interface Change {
        HeldKeys apply(HeldKeys held) throws Failure;
    }

    private Folders() {}

    /** Runs the job with the directory locked. */
    static void hold(Path folder, Job job) throws Failure {
        StateDirectory disk;
        try {
            disk = new StateDirectory(folder);
        } catch (Failure unusable) {
            String cause = unusable.getCause() instanceof IOException trouble ? FileTrouble.cause(trouble) : "";
            throw Failure.badInput(folder + " cannot be used: " + cause
                    + ". Name a directory that you may write to, and stop any radio that runs on it.");
        }
        try {
            try {
                job.run(disk);
            } finally {
                disk.release();
            }
        } catch (IOException trouble) {
            throw Failure.jobFailed(
                    "The keys in " + folder + " cannot be changed: " + FileTrouble.cause(trouble) + ".");
        }
    }

    /** All or nothing. With {@code replace}, no copy is left of what was held. */
    static void changeRadio(Path state, boolean replace, Change change) throws Failure {
        if (DomainFolder.holdsDomain(state))
            throw Failure.badInput(
                    state + " holds the master secrets, which a radio must not have. Give --state another directory.");
        hold(state, disk -> {
            KeyStore store = new KeyStore(disk);
            HeldKeys before = replace ? HeldKeys.NONE : store.load(Folders::warn);
            HeldKeys after = change.apply(before);
            Domain old = before.domain();
            boolean succeeds = requireNonNull(after.domain()).succeeds(old);
            if (old != null && !after.isOf(old) && !succeeds) {
                throw Failure.badInput(
                        state + " holds keys of another domain, " + old.kmsUri() + ". Add --replace to discard them.");
            }
            if (replace || succeeds) store.replace(after);
            else store.save(after);
        });
    }

    static HeldKeys readRadio(Path state) throws Failure {
        if (!Files.isDirectory(state))
            throw Failure.badInput(state + " is not a directory. Give --state that of a radio.");
        try {
            return new KeyStore(StateDirectory.peek(state)).load(Folders::warn);
        } catch (IOException trouble) {
            throw Failure.badInput("The keys in " + state + " cannot be read: " + FileTrouble.cause(trouble) + ".");
        }
    }

    static byte[] read(Path file) throws Failure {
        try (InputStream in = Files.newInputStream(file)) {
            byte[] content = in.readNBytes(MAX_FILE_BYTES + 1);
            if (content.length > MAX_FILE_BYTES)
                throw Failure.badInput(file + " is larger than 2 MiB. Is it the right file?");
            if (content.length == 0) throw Failure.badInput(file + " is empty. Copy it again.");
            return content;
        } catch (IOException trouble) {
            throw Failure.badInput(file + " cannot be read: " + FileTrouble.cause(trouble) + ".");
        }
    }

    /** ASCII text that was saved as UTF-8, UTF-16 or UTF-32, with or without a byte order mark. */
    static String ascii(byte[] content) {
        return new String(content, ISO_8859_1)
                .replace("\0", "")
                .replaceFirst("^[\\xEF\\xBB\\xBF\\xFE\\xFF]+", "")
                .strip();
    }

    static void warn(String message) {
        System.err.println(Printable.of(message));
    }
}
