package io.talkaround.flash.bundle;

import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.time.LocalDateTime;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;

/** A bundle file. It is read as a stream, so memory does not grow with it. */
public final class Bundle implements Source, Closeable {
    /** Room for the archive's own headers. */
    private static final long MAX_OCTETS = Manifest.MAX_CONTENT + (1 << 20);

    /** An archive's directory is read whole, so its size is checked first. */
    private static final int MAX_DIRECTORY = 1 << 20;

    private static final int END_RECORD = 22, ZIP64_LOCATOR = 20;
    private static final LocalDateTime NO_TIME = LocalDateTime.of(1980, 2, 1, 0, 0);

    private final ZipFile zip;
    private final Seal seal;

    private Bundle(ZipFile zip) throws IOException, Refused {
        this.zip = zip;
        byte[] manifest = small(Manifest.NAME)
                .orElseThrow(() -> new Refused("The archive has no manifest, so it is not a bundle."));
        seal = new Seal(
                manifest,
                small(Manifest.SIGNATURE)
                        .orElseThrow(
                                () -> new Refused("The bundle is not signed. Make it with 'flash bundle --key'.")));
    }

    public static Bundle open(Path file) throws IOException, Refused {
        if (!Files.isRegularFile(file)) throw new Refused("There is no bundle file " + file + ".");
        if (Files.size(file) > MAX_OCTETS)
            throw new Refused(file + " is larger than the limit of " + (Manifest.MAX_CONTENT >> 20) + " MiB.");
        requireWhole(file);
        ZipFile zip = null;
        try {
            zip = new ZipFile(file.toFile());
            Bundle bundle = new Bundle(zip);
            zip = null;
            return bundle;
        } catch (ZipException | EOFException | IllegalArgumentException damaged) {
            throw new Refused(file + " is damaged (" + damaged.getMessage() + "). Get a fresh copy.");
        } finally {
            if (zip != null) zip.close();
        }
    }

    private static void requireWhole(Path file) throws IOException, Refused {
        ByteBuffer head = ByteBuffer.allocate(4);
        ByteBuffer zip64 = ByteBuffer.allocate(4).order(ByteOrder.LITTLE_ENDIAN);
        ByteBuffer end = ByteBuffer.allocate(END_RECORD).order(ByteOrder.LITTLE_ENDIAN);
        try (FileChannel in = FileChannel.open(file)) {
            in.read(head, 0);
            in.read(zip64, Math.max(0, in.size() - END_RECORD - ZIP64_LOCATOR));
            in.read(end, Math.max(0, in.size() - END_RECORD));
        }
        if (head.getInt(0) != 0x504B0304)
            throw new Refused(file + " is not a bundle: it does not begin as a ZIP archive does.");
        if (end.getInt(0) != 0x06054B50 || end.getShort(20) != 0) {
            throw new Refused(file + " is cut short, or its end has been changed. Get a fresh copy.");
        }
        // A ZIP64 record would stand in for these numbers, and may claim any.
        if (zip64.getInt(0) == 0x07064B50
                || end.getChar(10) > 4 * Manifest.MAX_FILES
                || Integer.toUnsignedLong(end.getInt(12)) > MAX_DIRECTORY)
            throw new Refused(file + " is damaged, or has more than " + Manifest.MAX_FILES + " files.");
    }

    private Optional<byte[]> small(String name) throws IOException, Refused {
        ZipEntry entry = zip.getEntry(name);
        if (entry == null) return Optional.empty();
        try (InputStream in = zip.getInputStream(entry)) {
            byte[] content = in.readNBytes(Manifest.MAX_OCTETS + 1);
            if (content.length > Manifest.MAX_OCTETS)
                throw new Refused("The bundle's " + name + " is larger than " + (Manifest.MAX_OCTETS >> 10) + " KiB.");
            return Optional.of(content);
        }
    }

    @Override
    public Seal seal() {
        return seal;
    }

    @Override
    public void requireOnly(Manifest manifest) throws Refused {
        Set<String> listed = new HashSet<>(List.of(Manifest.NAME, Manifest.SIGNATURE));
        manifest.items().forEach(item -> listed.add(item.path()));
        for (ZipEntry entry : Collections.list(zip.entries())) {
            Manifest.requireInsideSlot(entry.getName().replaceFirst("/$", ""));
            if (!entry.isDirectory() && !listed.remove(entry.getName())) {
                throw new Refused("The bundle has been changed: it holds '" + entry.getName()
                        + "', which was not signed. Get a fresh copy.");
            }
        }
        if (!listed.isEmpty())
            throw new Refused(
                    "The bundle has been changed: it lacks '" + Collections.min(listed) + "'. Get a fresh copy.");
    }

    @Override
    public Optional<InputStream> open(Item item) throws IOException {
        ZipEntry entry = zip.getEntry(item.path());
        return entry == null ? Optional.empty() : Optional.of(zip.getInputStream(entry));
    }

    /** The same files and key give the same octets. */
    public static void write(OutputStream out, Contents contents) throws IOException {
        ZipOutputStream zip = new ZipOutputStream(out);
        begin(zip, Manifest.NAME).write(contents.seal().manifest());
        begin(zip, Manifest.SIGNATURE).write(contents.seal().signature());
        for (Item item : contents.manifest().items()) {
            try (InputStream in = contents.open(item).orElseThrow()) {
                in.transferTo(begin(zip, item.path()));
            }
        }
        zip.finish();
    }

    /** The file appears whole or not at all. */
    public static void write(Path file, Contents contents) throws IOException, Refused {
        requireNothingElseAt(file);
        Path partial = Path.of(file + ".partial");
        try {
            try (FileChannel channel = FileChannel.open(
                    partial,
                    StandardOpenOption.CREATE,
                    StandardOpenOption.WRITE,
                    StandardOpenOption.TRUNCATE_EXISTING)) {
                OutputStream to = new BufferedOutputStream(Channels.newOutputStream(channel));
                write(to, contents);
                to.flush();
                channel.force(true); // it may be on a stick that is about to be pulled
            }
            Files.move(partial, file, StandardCopyOption.ATOMIC_MOVE);
        } finally {
            Files.deleteIfExists(partial);
        }
    }

    /** A slip of the hand must not put a bundle in the place of a key or a codeplug. */
    public static void requireNothingElseAt(Path file) throws IOException, Refused {
        if (!Files.exists(file) || (Files.isRegularFile(file) && Files.size(file) == 0)) return;
        try {
            open(file).close();
        } catch (Refused other) {
            throw new Refused(file + " exists and is not a bundle. Remove it, or choose another name.");
        }
    }

    private static OutputStream begin(ZipOutputStream zip, String name) throws IOException {
        ZipEntry entry = new ZipEntry(name);
        entry.setTimeLocal(NO_TIME);
        zip.putNextEntry(entry);
        return zip;
    }

    @Override
    public void close() throws IOException {
        zip.close();
    }
}
