package io.talkaround.flash.slot;

import io.talkaround.flash.bundle.Item;
import io.talkaround.flash.bundle.Manifest;
import io.talkaround.flash.bundle.Refused;
import io.talkaround.flash.bundle.Seal;
import io.talkaround.flash.bundle.Signer;
import io.talkaround.flash.bundle.Source;
import io.talkaround.flash.bundle.Version;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Verifies a bundle, writes it beside what runs, reads it back, and switches to it with one atomic step. */
@SuppressWarnings("try") // a lock is only held
public final class Installer {
    /** Left free for the radio's own state, and for the blocks that small files waste. */
    private static final long RESERVE = 2 << 20;

    /**
     * What the person at the radio has added to the bundle.
     *
     * @param firstKeys trusted only by a radio that trusts nobody yet
     * @param board the radio's, if it does not know it yet; else empty
     */
    public record Wishes(List<Signer> firstKeys, String board, boolean allowOlder) {}

    private final Store store;
    private final Storage storage;

    public Installer(Store store) {
        this.store = store;
        storage = store.storage;
    }

    /** All that can be told from the manifest. Nothing is changed. The files may take {@code onTheirWay} more octets at first. */
    public Manifest admit(Seal seal, Wishes wishes, long onTheirWay) throws IOException, Refused {
        BootRecord record = store.record();
        if (record.trusted.isEmpty() && wishes.firstKeys().isEmpty()) {
            throw new Refused("This radio trusts no key yet. Give it its first with --trust KEY.pub.");
        }
        Manifest manifest = seal.open(record.trusted.isEmpty() ? wishes.firstKeys() : record.trusted);
        String board = record.board.isEmpty() ? wishes.board() : record.board;
        if (!manifest.boards().isEmpty() && !manifest.boards().contains(board)) {
            throw new Refused("The bundle is for the board " + String.join(" or ", manifest.boards())
                    + (board.isEmpty()
                            ? ", and this radio does not know which it is. Tell it with --board."
                            : ", and this radio is a " + board + "."));
        }
        Slot active = record.slot(record.active);
        if (!wishes.allowOlder() && !manifest.isForTeam()) { // a team counts its bundles itself
            if (!manifest.firmware().isEmpty() && active.isUsable()) requireNotOlder(manifest, active.version(), "");
            if (manifest.firmware().size() < manifest.items().size()
                    || !manifest.trust().isEmpty())
                requireNotOlder(manifest, record.settings, " of its codeplug or keys");
        }
        long needed = RESERVE
                + onTheirWay
                + manifest.items().stream().mapToLong(Item::size).sum();
        if (!manifest.firmware().isEmpty()) {
            for (String replaced : storage.list(Store.folderOf(target(record)))) needed -= storage.size(replaced);
        }
        if (needed > storage.freeOctets()) {
            throw new Refused("The bundle needs " + (needed >> 10) + " KiB, and the radio's disk has "
                    + (storage.freeOctets() >> 10) + " KiB free. Make room.");
        }
        return manifest;
    }

    private static void requireNotOlder(Manifest manifest, Version current, String ofWhat) throws Refused {
        if (manifest.version().compareTo(current) >= 0) return;
        throw new Refused("The bundle's version " + manifest.version() + " is older than the radio's " + current
                + ofWhat + ". Add --allow-older to install it all the same.");
    }

    /** The files that a source has to give, because the radio does not have them. */
    public List<Item> missing(Manifest manifest) throws IOException {
        String target = target(store.record());
        return manifest.items().stream()
                .filter(item -> copyAtHand(item, target).isEmpty())
                .toList();
    }

    /** Returns the record as it now stands. A refusal leaves the radio as it was, and any other failure leaves it bootable. */
    public BootRecord install(Source source, Wishes wishes) throws IOException, Refused {
        return install(source, wishes, false);
    }

    /** For a bundle that was found on a stick, or came over the air. It never makes the radio somebody else. */
    public BootRecord installUnattended(Source source) throws IOException, Refused {
        return install(source, new Wishes(List.of(), "", false), true);
    }

    private BootRecord install(Source source, Wishes wishes, boolean unattended) throws IOException, Refused {
        Manifest manifest = admit(source.seal(), wishes, 0);
        source.requireOnly(manifest);
        for (Item item : manifest.items()) requireIntact(item, source, target(store.record()));
        settingsOf(manifest, source, unattended); // a refusal leaves no trace, not even the lock
        try (Closeable unused = store.lock()) {
            admit(source.seal(), wishes, 0); // another update may have come first
            Settings settings = settingsOf(manifest, source, unattended);
            BootRecord record = store.record();
            settings.takeKeys();
            if (!manifest.firmware().isEmpty() && !settings.isLoss()) writeSlot(record, manifest, source);
            String remark = settings.enterIn(record);
            if (record.trusted.isEmpty()) record.trusted = wishes.firstKeys();
            if (record.board.isEmpty()) record.board = wishes.board();
            if (!manifest.trust().isEmpty()) {
                record.trusted = manifest.trust();
                record.settings = manifest.version();
            }
            record.remember(source.seal());
            record.news = "Version " + manifest.version() + " has been installed." + remark;
            store.save(record);
            settings.finish();
            return record;
        }
    }

    private Settings settingsOf(Manifest manifest, Source source, boolean unattended) throws IOException, Refused {
        Settings settings = new Settings(store, manifest, source.seal().signer(), item -> contentOf(item, source, "a"));
        settings.requireFitFor(store.record(), unattended);
        return settings;
    }

    private InputStream contentOf(Item item, Source source, String target) throws IOException {
        Optional<InputStream> content = source.open(item);
        if (content.isPresent()) return content.get();
        return storage.read(copyAtHand(item, target).orElseThrow(() -> new IOException(item.path() + " has gone")))
                .orElseThrow();
    }

    private void requireIntact(Item item, Source source, String target) throws IOException, Refused {
        if (source.gives(item)) return;
        Optional<InputStream> other = source.open(item);
        if (other.isPresent()) other.get().close();
        if (other.isPresent() || copyAtHand(item, target).isEmpty()) throw item.changed();
    }

    /** Never the last good slot. One that has not proved itself yet gives way to the newer. */
    private String target(BootRecord record) {
        Slot active = record.slot(record.active);
        Slot idle = record.slot(record.idle());
        if (!isWhole(record.active, active)) return record.active;
        boolean idleIsBetter =
                active.state() != Slot.State.GOOD && idle.state() == Slot.State.GOOD && isWhole(record.idle(), idle);
        return idleIsBetter ? record.active : record.idle();
    }

    private boolean isWhole(String name, Slot slot) {
        return store.wholeManifest(name, slot.bundle()).isPresent();
    }

    private void writeSlot(BootRecord record, Manifest manifest, Source source) throws IOException {
        String target = target(record);
        String folder = Store.folderOf(target);
        // An older loader reads only format 1, and has to boot a card that these tools have written.
        byte[] listed = manifest.format() == 1
                ? source.seal().manifest()
                : new Manifest(manifest.version(), manifest.boards(), List.of(), manifest.firmware()).toBytes();
        try (Closeable unused = store.occupy(target)
                .orElseThrow(() -> new Store.Busy("the radio is still running slot " + target
                        + "; wait until it has confirmed that, or has restarted"))) {
            if (record.slot(target).state() != Slot.State.EMPTY) {
                record.set(target, Slot.EMPTY);
                if (record.active.equals(target)) record.active = record.idle();
                store.save(record);
            }
            Set<String> wanted = manifest.firmware().stream()
                    .map(item -> folder + "/" + item.path())
                    .collect(Collectors.toSet());
            for (String old : storage.list(folder)) {
                if (!wanted.contains(old)) storage.delete(old);
            }
            for (Item item : manifest.firmware()) put(folder + "/" + item.path(), item, source, target);
            if (manifest.format() == 1)
                store.write(folder + "/" + Manifest.SIGNATURE, source.seal().signature());
            store.write(folder + "/" + Manifest.NAME, listed);
            storage.sync(folder);
            if (store.wholeManifest(target, Item.hashOf(listed)).isEmpty())
                throw new IOException("slot " + target + " does not read back as it was written");
        }
        record.set(target, new Slot(Slot.State.TRIAL, manifest.version(), Item.hashOf(listed), 0, ""));
        record.active = target;
    }

    /** A file that is right already is synced all the same: an install that was killed may have left it in the cache. */
    private void put(String path, Item item, Source source, String target) throws IOException {
        store.makeFolders(Store.parentOf(path));
        if (!store.holds(path, item)) {
            InputStream content = contentOf(item, source, target);
            storage.delete(path);
            try (InputStream in = content;
                    OutputStream out = storage.create(path)) {
                Item.measure(path, in, item.size(), out);
            }
        }
        storage.sync(path);
        storage.sync(Store.parentOf(path));
        if (!store.holds(path, item)) throw new IOException(path + " does not read back as it was written");
    }

    private Optional<String> copyAtHand(Item item, String target) {
        Stream<String> places = item.path().equals(Manifest.CODEPLUG)
                ? Stream.of(Store.trialCodeplug(item.hash()), Store.CODEPLUG)
                : Stream.concat(Stream.of(target), BootRecord.SLOTS.stream())
                        .distinct()
                        .map(slot -> Store.folderOf(slot) + "/" + item.path());
        return places.filter(path -> store.holds(path, item)).findFirst();
    }
}
