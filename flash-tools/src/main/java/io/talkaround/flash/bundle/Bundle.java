package io.talkaround.flash.bundle;

import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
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

    /** The same files and key give the same octets. {@code files} are by their paths in the bundle. */
    public static Manifest write(
            OutputStream out,
            Version version,
            List<String> boards,
            List<Signer> trust,
            SortedMap<String, Path> files,
            KeyPair key)
            throws IOException, Refused, GeneralSecurityException {
        List<Item> items = new ArrayList<>();
        for (Map.Entry<String, Path> file : files.entrySet()) {
            try (InputStream in = Files.newInputStream(file.getValue())) {
                items.add(Item.measure(file.getKey(), in, Manifest.MAX_CONTENT, OutputStream.nullOutputStream()));
            }
        }
        Manifest manifest = Manifest.parse(new Manifest(version, boards, trust, items).toBytes());
        Seal seal = Seal.of(manifest, key);
        ZipOutputStream zip = new ZipOutputStream(out);
        begin(zip, Manifest.NAME).write(seal.manifest());
        begin(zip, Manifest.SIGNATURE).write(seal.signature());
        for (Map.Entry<String, Path> file : files.entrySet()) Files.copy(file.getValue(), begin(zip, file.getKey()));
        zip.finish();
        return manifest;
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
