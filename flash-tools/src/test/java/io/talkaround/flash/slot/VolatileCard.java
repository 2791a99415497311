package io.talkaround.flash.slot;

import java.io.ByteArrayInputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;

/** A card behind a cache. A file's content lasts once the file is synced, and its name once its folder is. */
final class VolatileCard implements Storage {
    static final class PowerCut extends RuntimeException {}

    private static final class Node {
        final boolean folder;
        byte[] content = {}, syncedContent = {};
        final Map<String, Node> names = new TreeMap<>(), syncedNames = new TreeMap<>();

        Node(boolean folder) {
            this.folder = folder;
        }
    }

    private Node root = new Node(true);
    int changesLeft = Integer.MAX_VALUE;
    long free = Long.MAX_VALUE / 2;
    boolean readOnly;

    /** What the card holds after a cut. {@code reachedIt} decides for each change that was not synced. */
    VolatileCard afterCut(BooleanSupplier reachedIt) {
        VolatileCard card = new VolatileCard();
        card.root = survivor(root, reachedIt, new IdentityHashMap<>());
        return card;
    }

    private static Node survivor(Node node, BooleanSupplier reachedIt, IdentityHashMap<Node, Node> done) {
        if (done.containsKey(node)) return done.get(node);
        Node left = new Node(node.folder);
        done.put(node, left);
        left.content = left.syncedContent = reachedIt.getAsBoolean() ? node.content : node.syncedContent;
        // A rename is atomic, so a folder's names are either the old or the new.
        (reachedIt.getAsBoolean() ? node.names : node.syncedNames)
                .forEach((name, child) -> left.names.put(name, survivor(child, reachedIt, done)));
        left.syncedNames.putAll(left.names);
        return left;
    }

    private void change() throws IOException {
        if (readOnly) throw new IOException("Read-only file system");
        if (changesLeft-- <= 0) throw new PowerCut();
    }

    private Node find(String path) {
        Node node = root;
        for (String name : path.split("/", -1)) node = node == null || name.isEmpty() ? node : node.names.get(name);
        return node;
    }

    private Map<String, Node> beside(String path) {
        return find(Store.parentOf(path)).names;
    }

    private static String name(String path) {
        return path.substring(path.lastIndexOf('/') + 1);
    }

    @Override
    public Optional<InputStream> read(String path) {
        return Optional.ofNullable(find(path)).map(file -> new ByteArrayInputStream(file.content));
    }

    @Override
    public OutputStream create(String path) throws IOException {
        change();
        Node file = new Node(false);
        beside(path).put(name(path), file);
        return new OutputStream() {
            @Override
            public void write(int octet) throws IOException {
                write(new byte[] {(byte) octet}, 0, 1);
            }

            @Override
            public void write(byte[] octets, int from, int count) throws IOException {
                change();
                file.content = Arrays.copyOf(file.content, file.content.length + count);
                System.arraycopy(octets, from, file.content, file.content.length - count, count);
            }
        };
    }

    @Override
    public void sync(String path) throws IOException {
        change();
        Node node = find(path);
        node.syncedContent = node.content;
        node.syncedNames.clear();
        node.syncedNames.putAll(node.names);
    }

    @Override
    public void rename(String from, String to) throws IOException {
        change();
        beside(to).put(name(to), beside(from).remove(name(from)));
    }

    @Override
    public void delete(String path) throws IOException {
        change();
        if (find(path) != null) beside(path).remove(name(path));
    }

    @Override
    public boolean makeFolder(String path) throws IOException {
        if (find(path) != null) return false;
        change();
        beside(path).put(name(path), new Node(true));
        return true;
    }

    @Override
    public List<String> list(String folder) {
        Node node = find(folder);
        if (node == null) return List.of();
        return node.names.entrySet().stream()
                .flatMap(child -> child.getValue().folder
                        ? list(folder + "/" + child.getKey()).stream()
                        : Stream.of(folder + "/" + child.getKey()))
                .toList();
    }

    @Override
    public long size(String path) {
        return find(path).content.length;
    }

    @Override
    public long freeOctets() {
        return free;
    }

    @Override
    public Optional<Closeable> lock(String path) throws IOException {
        if (readOnly) throw new IOException("Read-only file system");
        return Optional.of(() -> {});
    }
}
