package io.talkaround.flash.serial;

import io.talkaround.flash.bundle.Item;
import io.talkaround.flash.bundle.Manifest;
import io.talkaround.flash.bundle.Seal;
import io.talkaround.flash.bundle.Source;
import io.talkaround.flash.slot.Root;
import io.talkaround.flash.slot.Store;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The files of an admitted bundle as they arrive. Each is named by its hash, so a transfer goes on after any break. */
final class Incoming implements Source {
    private static final String FOLDER = Store.HOME + "/incoming";

    private final Root root;
    private final @Nullable Path factory;
    final Offer offer;
    final Manifest manifest;

    /** Removes whatever an earlier transfer has left that is of no use to this one. */
    Incoming(Root root, @Nullable Path factory, Offer offer, Manifest manifest) throws IOException {
        this.root = root;
        this.factory = factory;
        this.offer = offer;
        this.manifest = manifest;
        Map<String, Item> wanted = new HashMap<>();
        for (Item item : manifest.items()) wanted.put(pathOf(item), item);
        for (String path : root.list(FOLDER)) {
            Item item = wanted.get(path);
            if (item == null || (root.size(path) >= item.size() && !holds(root.resolve(path), item))) root.delete(path);
        }
    }

    private static String pathOf(Item item) {
        return FOLDER + "/" + item.hash();
    }

    long received(Item item) throws IOException {
        return Files.exists(root.resolve(pathOf(item))) ? root.size(pathOf(item)) : 0;
    }

    void append(Item item, ByteBuffer octets) throws IOException {
        if (received(item) == 0) {
            new Store(root).makeFolders(FOLDER);
            root.create(pathOf(item)).close();
        }
        try (FileChannel file = FileChannel.open(root.resolve(pathOf(item)), StandardOpenOption.APPEND)) {
            while (octets.hasRemaining()) file.write(octets);
        }
    }

    void clear() throws IOException {
        root.delete(FOLDER);
    }

    boolean has(Item item) throws IOException {
        return item.size() == 0 || find(item).isPresent();
    }

    /** The package's own firmware saves a blank radio most of its first transfer. */
    private Optional<Path> find(Item item) throws IOException {
        Path received = root.resolve(pathOf(item));
        if (holds(received, item)) return Optional.of(received);
        return factory != null && holds(factory.resolve(item.path()), item)
                ? Optional.of(factory.resolve(item.path()))
                : Optional.empty();
    }

    private static boolean holds(Path file, Item item) throws IOException {
        if (!Files.isRegularFile(file) || Files.size(file) != item.size()) return false;
        try (InputStream in = Files.newInputStream(file)) {
            return item.matches(in);
        }
    }

    @Override
    public Seal seal() {
        return offer.seal();
    }

    /** Files are taken by their number in the manifest, so there are no others. */
    @Override
    public void requireOnly(Manifest listed) {}

    @Override
    public Optional<InputStream> open(Item item) throws IOException {
        if (item.size() == 0) return Optional.of(InputStream.nullInputStream());
        Optional<Path> file = find(item);
        return file.isEmpty() ? Optional.empty() : Optional.of(Files.newInputStream(file.get()));
    }
}
