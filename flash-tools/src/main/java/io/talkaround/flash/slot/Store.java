package io.talkaround.flash.slot;

import io.talkaround.flash.bundle.Item;
import io.talkaround.flash.bundle.Manifest;
import io.talkaround.flash.bundle.Refused;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.AccessDeniedException;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** Where things lie on a radio, and how each is read and made to last. */
public final class Store {
    public static final String HOME = "var/lib/talkaround-slots";
    public static final String SETTINGS = "etc/talkaround";
    public static final String CODEPLUG = SETTINGS + "/" + Manifest.CODEPLUG;
    public static final String BOARD_FILE = SETTINGS + "/board.toml";
    public static final String STATE = "var/lib/talkaround";

    private static final String RECORD = HOME + "/boot";

    /** Against a failing card. It is written second, so it is never ahead. */
    private static final String SPARE = HOME + "/boot.spare";

    /** It can be done later. */
    public static final class Busy extends IOException {
        Busy(String why) {
            super(why);
        }
    }

    final Storage storage;

    public Store(Storage storage) {
        this.storage = storage;
    }

    public static String folderOf(String slot) {
        return HOME + "/" + slot;
    }

    /** Beside the codeplug in use, so that relative paths in it mean the same. */
    static String trialCodeplug(String hash) {
        return SETTINGS + "/codeplug-" + hash.substring(0, 16) + ".toml";
    }

    static String trialBoardFile(String hash) {
        return SETTINGS + "/board-" + hash.substring(0, 16) + ".toml";
    }

    /** The one on trial if there is one, else the one in use. Nothing if there is neither. */
    byte[] codeplug(BootRecord record) {
        Slot slot = record.slot(BootRecord.CODEPLUG);
        byte[] onTrial = slot.state() == Slot.State.TRIAL ? small(trialCodeplug(slot.bundle())) : new byte[0];
        return onTrial.length > 0 ? onTrial : small(CODEPLUG);
    }

    public Identity identity(BootRecord record) {
        return Identity.of(codeplug(record));
    }

    /** With both copies lost, whatever the slots hold whole may boot, and nobody is trusted. */
    public BootRecord record() throws IOException {
        for (String copy : List.of(RECORD, SPARE)) {
            Optional<BootRecord> found = BootRecord.parse(readable(copy));
            if (found.isPresent()) return found.get();
        }
        BootRecord record = new BootRecord();
        if (storage.list(HOME).stream().noneMatch(List.of(RECORD, SPARE)::contains)) return record;
        record.news = "The boot record was damaged. The next install needs --trust.";
        for (String slot : BootRecord.SLOTS) {
            byte[] manifest = small(folderOf(slot) + "/" + Manifest.NAME);
            wholeManifest(slot, Item.hashOf(manifest))
                    .ifPresent(found -> record.set(
                            slot, new Slot(Slot.State.TRIAL, found.version(), Item.hashOf(manifest), 0, "")));
        }
        return record;
    }

    void save(BootRecord record) throws IOException {
        byte[] content = record.toBytes();
        for (String copy : List.of(RECORD, SPARE)) {
            write(copy + ".new", content);
            storage.rename(copy + ".new", copy);
            storage.sync(HOME);
        }
        if (!Arrays.equals(small(RECORD), content))
            throw new IOException("the boot record does not read back as it was written");
    }

    /** Empty unless the slot holds that very bundle, with every file as it was signed. */
    public Optional<Manifest> wholeManifest(String slot, String bundle) {
        try {
            byte[] octets = small(folderOf(slot) + "/" + Manifest.NAME);
            if (!Item.hashOf(octets).equals(bundle)) return Optional.empty();
            Manifest manifest = Manifest.parse(octets);
            boolean whole =
                    manifest.firmware().stream().allMatch(item -> holds(folderOf(slot) + "/" + item.path(), item));
            return whole ? Optional.of(manifest) : Optional.empty();
        } catch (Refused damaged) {
            return Optional.empty();
        }
    }

    boolean holds(String path, Item item) {
        try (InputStream in = storage.read(path).orElse(null)) {
            return in != null && item.matches(in);
        } catch (IOException unreadable) {
            return false;
        }
    }

    /** A record that this user may not read is not a damaged one. */
    private byte[] readable(String path) throws AccessDeniedException {
        try {
            storage.read(path).orElse(InputStream.nullInputStream()).close();
        } catch (AccessDeniedException denied) {
            throw denied;
        } catch (IOException unreadable) {
            return new byte[0];
        }
        return small(path);
    }

    /** Nothing if it is absent or cannot be read. */
    public byte[] small(String path) {
        try (InputStream in = storage.read(path).orElse(InputStream.nullInputStream())) {
            return in.readNBytes(2 << 20);
        } catch (IOException unreadable) {
            return new byte[0];
        }
    }

    void write(String path, byte[] content) throws IOException {
        try (OutputStream out = storage.create(path)) {
            out.write(content);
        }
        storage.sync(path);
    }

    /** After a power cut the file is the old or the new. */
    void replace(String path, byte[] content) throws IOException {
        makeFolders(parentOf(path));
        write(path + ".new", content);
        storage.rename(path + ".new", path);
        storage.sync(parentOf(path));
    }

    /** Keeps a copy of a file that is about to be replaced by another. */
    void keepPrevious(String path, byte[] next) throws IOException {
        byte[] former = small(path);
        if (former.length > 0 && !Arrays.equals(former, next)) write(path + ".previous", former);
    }

    /** Each is synced even if it was there: whoever made it may have been cut off before that. */
    public void makeFolders(String path) throws IOException {
        if (path.isEmpty()) return;
        makeFolders(parentOf(path));
        storage.makeFolder(path);
        storage.sync(parentOf(path));
    }

    static String parentOf(String path) {
        return path.substring(0, Math.max(0, path.lastIndexOf('/')));
    }

    /** Held for every change of the record. */
    Closeable lock() throws IOException {
        makeFolders(HOME);
        return storage.lock(HOME + "/lock").orElseThrow(() -> new Busy("another update of this radio is in progress"));
    }

    /** Held while that slot's firmware runs, so that it is not overwritten. Empty if it is held already. */
    Optional<Closeable> occupy(String slot) throws IOException {
        return storage.lock(folderOf(slot) + ".running");
    }

    /** Where the lock cannot be written, the slot cannot be either. */
    public Closeable occupyIfWritable(String slot) throws IOException {
        Optional<Closeable> lock;
        try {
            lock = occupy(slot);
        } catch (IOException readOnly) {
            return () -> {};
        }
        return lock.orElseThrow(() -> new IOException("slot " + slot + " is being written, or is running already"));
    }
}
