package io.talkaround.flash.slot;

import static java.util.Objects.requireNonNull;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.FileOwnerAttributeView;
import java.nio.file.attribute.PosixFilePermissions;
import java.nio.file.attribute.UserPrincipal;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;

/** A radio's root folder: its own, or its card mounted on another machine. No symbolic link is followed out of it, nor any that the service could have made. */
public final class Root implements Storage {
    /** Closing any channel to a file would drop this process's lock on it. */
    private static final Set<Path> LOCKED = ConcurrentHashMap.newKeySet();

    private final Path root;

    public Root(Path folder) {
        root = folder.toAbsolutePath().normalize();
    }

    public Path resolve(String path) throws IOException {
        Path file = root.resolve(path);
        Path existing = file;
        while (!existing.equals(root) && !Files.exists(existing, LinkOption.NOFOLLOW_LINKS))
            existing = requireNonNull(existing.getParent());
        if (!existing.equals(root) && !existing.toRealPath().startsWith(root.toRealPath()))
            throw new IOException(existing + " is a link that leads out of " + root);
        for (String own : List.of(Store.HOME, Store.SETTINGS, Store.STATE)) {
            for (Path part = file;
                    part.startsWith(root.resolve(own)) && !part.equals(root.resolve(own));
                    part = requireNonNull(part.getParent())) {
                if (Files.isSymbolicLink(part)) throw new IOException(part + " is a link; put the file itself there");
            }
        }
        return file;
    }

    @Override
    public Optional<InputStream> read(String path) throws IOException {
        return Files.isRegularFile(resolve(path)) ? Optional.of(Files.newInputStream(resolve(path))) : Optional.empty();
    }

    @Override
    public OutputStream create(String path) throws IOException {
        Files.deleteIfExists(resolve(path));
        boolean secret = path.startsWith(Store.STATE + "/") || path.startsWith(Store.SETTINGS + "/codeplug");
        return Files.newOutputStream(
                adopt(Files.createFile(resolve(path), mode(secret ? "rw-------" : "rw-rw-rw-"))),
                StandardOpenOption.WRITE,
                LinkOption.NOFOLLOW_LINKS);
    }

    /** Less what the umask takes away. */
    private static FileAttribute<?> mode(String permissions) {
        return PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString(permissions));
    }

    /** What root writes to a radio has to stay changeable by the radio's own user, who owns the folder. */
    private Path adopt(Path made) throws IOException {
        UserPrincipal owner = Files.getOwner(requireNonNull(made.getParent()));
        try {
            if (!owner.equals(Files.getOwner(made)))
                Files.getFileAttributeView(made, FileOwnerAttributeView.class, LinkOption.NOFOLLOW_LINKS)
                        .setOwner(owner);
        } catch (FileSystemException notRoot) {
            // Then it is that user, or one of its group, who writes.
        }
        return made;
    }

    @Override
    public void sync(String path) throws IOException {
        try (FileChannel file = FileChannel.open(resolve(path))) {
            file.force(true);
        }
    }

    @Override
    public void rename(String from, String to) throws IOException {
        Files.move(resolve(from), resolve(to), StandardCopyOption.ATOMIC_MOVE);
    }

    @Override
    public void delete(String path) throws IOException {
        if (!Files.exists(resolve(path), LinkOption.NOFOLLOW_LINKS)) return;
        try (Stream<Path> all = Files.walk(resolve(path))) {
            for (Path each : all.sorted(Comparator.reverseOrder()).toList()) Files.delete(each);
        }
    }

    @Override
    public boolean makeFolder(String path) throws IOException {
        if (Files.isDirectory(resolve(path))) return false;
        adopt(Files.createDirectories(resolve(path), mode(path.equals(Store.STATE) ? "rwx------" : "rwxrwxrwx")));
        return true;
    }

    @Override
    public List<String> list(String folder) throws IOException {
        if (!Files.isDirectory(resolve(folder))) return List.of();
        try (Stream<Path> all = Files.walk(resolve(folder))) {
            return all.filter(each -> !Files.isDirectory(each, LinkOption.NOFOLLOW_LINKS))
                    .map(each -> root.relativize(each).toString())
                    .toList();
        } catch (UncheckedIOException trouble) {
            throw trouble.getCause();
        }
    }

    @Override
    public long size(String path) throws IOException {
        return Files.size(resolve(path));
    }

    @Override
    public long freeOctets() throws IOException {
        Path existing = resolve(Store.HOME);
        while (!Files.exists(existing)) existing = requireNonNull(existing.getParent());
        return Files.getFileStore(existing).getUsableSpace();
    }

    @Override
    public Optional<Closeable> lock(String path) throws IOException {
        Path file = resolve(path);
        if (!LOCKED.add(file)) return Optional.empty();
        Closeable release = () -> LOCKED.remove(file);
        try {
            FileChannel channel = FileChannel.open(
                    file, StandardOpenOption.CREATE, StandardOpenOption.WRITE, LinkOption.NOFOLLOW_LINKS);
            release = () -> {
                channel.close();
                LOCKED.remove(file);
            };
            adopt(file);
            if (channel.tryLock() != null) return Optional.of(release);
        } catch (IOException trouble) {
            release.close();
            throw trouble;
        }
        release.close();
        return Optional.empty();
    }
}
