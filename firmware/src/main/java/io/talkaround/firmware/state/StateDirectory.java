package io.talkaround.firmware.state;

import io.talkaround.firmware.cli.Failure;
import io.talkaround.firmware.cli.FileTrouble;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** {@code --state DIR}: readable by the radio's user alone, and held by one radio at a time. */
public final class StateDirectory implements Disk {
    static final int MAX_FILE_BYTES = 2 << 20;

    /** No fault of the card's, and the user has been told of the battery already. */
    public static final class BatteryEmpty extends IOException {
        private static final long serialVersionUID = 1;

        BatteryEmpty() {
            super("the battery is empty");
        }
    }

    private final Path directory;
    private volatile BooleanSupplier batteryEmpty = () -> false;

    private final @Nullable FileLock lock;

    public StateDirectory(Path directory) throws Failure {
        this.directory = directory;
        try {
            if (!Files.isDirectory(directory)) Files.createDirectories(directory, only("rwx------"));
            lock = takeLock();
        } catch (IOException trouble) {
            Failure failure = Failure.badInput("The state directory " + directory + " cannot be used: "
                    + FileTrouble.cause(trouble) + ". Give --state a directory of this radio's own.");
            failure.initCause(trouble);
            throw failure;
        }
    }

    private StateDirectory(Path directory, @Nullable FileLock lock) {
        this.directory = directory;
        this.lock = lock;
    }

    /** Only to read from, which is safe while a radio runs. */
    public static Disk peek(Path directory) {
        return new StateDirectory(directory, null);
    }

    /** For a tool that has done with the directory. A radio holds its own until it ends. */
    public void release() throws IOException {
        if (lock != null) lock.channel().close();
    }

    /** Null on a card that has turned read-only: what is stored is still of use, and each write will report it. */
    private @Nullable FileLock takeLock() throws IOException {
        if (!Files.isWritable(directory) && Files.isReadable(directory.resolve("lock"))) return null;
        FileLock taken = open("lock").tryLock();
        if (taken == null) throw new IOException("another radio is using it");
        return taken;
    }

    @Override
    public Optional<byte[]> read(String name) throws IOException {
        try (InputStream in = Files.newInputStream(directory.resolve(name))) {
            return Optional.of(in.readNBytes(MAX_FILE_BYTES));
        } catch (NoSuchFileException absent) {
            return Optional.empty();
        }
    }

    /** A card that loses power in a write can lose more than that file. A save that has begun is finished. */
    public void refuseWritesWhile(BooleanSupplier batteryEmpty) {
        this.batteryEmpty = batteryEmpty;
    }

    @Override
    public void write(String name, byte[] content) throws IOException {
        if (batteryEmpty.getAsBoolean()) throw new BatteryEmpty();
        try (FileChannel file = open(name)) {
            Channels.newOutputStream(file).write(content);
        }
    }

    @Override
    public void sync(String name) throws IOException {
        try (FileChannel file = FileChannel.open(directory.resolve(name))) {
            file.force(true);
        }
    }

    @Override
    public void rename(String from, String to) throws IOException {
        Files.move(directory.resolve(from), directory.resolve(to), StandardCopyOption.ATOMIC_MOVE);
    }

    @Override
    public void delete(String name) throws IOException {
        Files.deleteIfExists(directory.resolve(name));
    }

    @Override
    public void syncDirectory() throws IOException {
        sync(".");
    }

    private FileChannel open(String name) throws IOException {
        Path file = directory.resolve(name);
        // Root may be writing in another user's directory, where a link could lead anywhere.
        FileChannel opened = FileChannel.open(
                file,
                Set.of(
                        StandardOpenOption.CREATE,
                        StandardOpenOption.WRITE,
                        StandardOpenOption.TRUNCATE_EXISTING,
                        LinkOption.NOFOLLOW_LINKS),
                only("rw-------"));
        giveToOwner(file);
        return opened;
    }

    /** What root writes here, the radio's own user must still be able to read. */
    private void giveToOwner(Path file) {
        try {
            for (String owner : List.of("unix:uid", "unix:gid")) {
                Object wanted = Files.getAttribute(directory, owner);
                if (!wanted.equals(Files.getAttribute(file, owner, LinkOption.NOFOLLOW_LINKS)))
                    Files.setAttribute(file, owner, wanted, LinkOption.NOFOLLOW_LINKS);
            }
        } catch (IOException notRoot) {
            // Only root can give a file away, and a card with FAT has no owners.
        }
    }

    private static FileAttribute<?> only(String permissions) {
        return PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString(permissions));
    }

    @Override
    public String toString() {
        return directory.toString();
    }
}
