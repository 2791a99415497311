package io.talkaround.flash.boot;

import io.talkaround.flash.bundle.Bundle;
import io.talkaround.flash.bundle.Item;
import io.talkaround.flash.bundle.Refused;
import io.talkaround.flash.slot.Identity;
import io.talkaround.flash.slot.Store;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;

/** Installs the bundles that appear under the folder where USB sticks are mounted. */
public final class Sticks implements Runnable {
    public static final String SUFFIX = ".bundle";

    private static final Duration LOOK_EVERY = Duration.ofSeconds(3);

    /** The top of a stick is /media/LABEL or /media/USER/LABEL. */
    private static final int DEPTH = 3;

    private static final int MAX_ENTRIES = 5000;

    private record Seen(Path file, long size, FileTime changed) {}

    private final Path mounts;
    private final Store store;
    private final Consumer<String> log;
    private final Runnable onInstalled;
    private Set<Seen> tried = Set.of();

    public Sticks(Path mounts, Store store, Consumer<String> log, Runnable onInstalled) {
        this.mounts = mounts;
        this.store = store;
        this.log = log;
        this.onInstalled = onInstalled;
    }

    @Override
    public void run() {
        try {
            while (true) {
                look();
                Thread.sleep(LOOK_EVERY.toMillis());
            }
        } catch (InterruptedException stop) {
            Thread.currentThread().interrupt();
        }
    }

    /** A file is tried once while it stays as it is. */
    void look() {
        List<Seen> present = present();
        Set<Seen> done = new HashSet<>();
        for (Seen bundle : present) {
            if (tried.contains(bundle) || install(bundle.file(), present)) done.add(bundle);
        }
        tried = done;
    }

    /** False if it is worth trying again. */
    private boolean install(Path file, List<Seen> present) {
        if (userOf(file).isPresent()
                && isNobody()
                && present.stream()
                                .flatMap(other -> userOf(other.file()).stream())
                                .distinct()
                                .count()
                        > 1) {
            log.accept(file + " is not installed. The stick has codeplugs of several users, and this radio is none yet."
                    + " Leave only its own on the stick.");
            return true;
        }
        return new Arrivals(store, log, onInstalled).install(file);
    }

    private boolean isNobody() {
        try {
            return store.identity(store.record()).user().isEmpty();
        } catch (IOException unreadable) {
            return false;
        }
    }

    /** Empty unless it is a trusted bundle with a codeplug. */
    private Optional<String> userOf(Path file) {
        try (Bundle bundle = Bundle.open(file)) {
            Optional<Item> codeplug =
                    bundle.seal().open(store.record().trusted()).codeplug();
            if (codeplug.isEmpty()) return Optional.empty();
            try (InputStream in = bundle.open(codeplug.get()).orElseThrow()) {
                return Optional.of(Identity.of(in.readNBytes(1 << 20)).user());
            }
        } catch (Refused | IOException | RuntimeException toldByTheInstall) {
            return Optional.empty();
        }
    }

    private List<Seen> present() {
        List<Seen> found = new ArrayList<>();
        try {
            Files.walkFileTree(mounts, Set.of(), DEPTH, new SimpleFileVisitor<>() {
                private int entries;

                @Override
                public FileVisitResult visitFile(Path file, BasicFileAttributes kind) {
                    String name = String.valueOf(file.getFileName()).toLowerCase(Locale.ROOT);
                    // macOS leaves a ._ file beside each that it copies.
                    if (kind.isRegularFile() && name.endsWith(SUFFIX) && !name.startsWith("."))
                        found.add(new Seen(file, kind.size(), kind.lastModifiedTime()));
                    return ++entries < MAX_ENTRIES ? FileVisitResult.CONTINUE : FileVisitResult.TERMINATE;
                }

                @Override
                public FileVisitResult visitFileFailed(Path file, IOException unreadable) {
                    return FileVisitResult.CONTINUE;
                }
            });
        } catch (IOException pulledOut) {
            return List.of();
        }
        found.sort(Comparator.comparing(Seen::file).reversed());
        return found;
    }
}
