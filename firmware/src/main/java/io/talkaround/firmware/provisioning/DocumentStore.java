package io.talkaround.firmware.provisioning;

import io.talkaround.firmware.cli.Failure;
import io.talkaround.firmware.cli.FileTrouble;
import io.talkaround.firmware.codeplug.Codeplug;
import io.talkaround.firmware.codeplug.DocumentFile;
import io.talkaround.firmware.codeplug.Overlay;
import io.talkaround.firmware.codeplug.Provisioning;
import io.talkaround.firmware.https.Https;
import io.talkaround.firmware.https.Trouble;
import io.talkaround.firmware.state.Disk;
import io.talkaround.firmware.state.DurableFile;
import io.talkaround.protocol.common.Octets;
import io.talkaround.protocol.common.xml.XmlReader;
import io.talkaround.protocol.onnetwork.documents.Document;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import org.jspecify.annotations.Nullable;

/**
 * The documents that a radio holds: those of the codeplug's files, and the server's as last fetched. Once the radio runs,
 * it is for the provisioning thread.
 */
public final class DocumentStore {
    private static final int FORMAT = 1;

    /** All of a server's documents together. */
    private static final int MAX_OCTETS = 4 << 20;

    /** The XML is packed in gzip and base64. */
    private record Held(String etag, String packed, int octets, Document document) {}

    private final Codeplug codeplug;
    private final Provisioning settings;
    private final @Nullable DurableFile file;
    private final List<Document> provisioned = new ArrayList<>();
    private final Map<String, Held> fetched = new TreeMap<>();
    private final List<String> faultsAtStart = new ArrayList<>();
    private final Codeplug atStart;
    private boolean unsaved;

    /** Fails if a file of the codeplug cannot be used. A damaged cache does not keep a radio from starting. */
    public DocumentStore(Codeplug codeplug, Provisioning settings, @Nullable Disk disk) throws Failure {
        this.codeplug = codeplug;
        this.settings = settings;
        file = disk == null ? null : new DurableFile(disk, "documents", FORMAT);
        for (Path each : settings.files()) provisioned.add(DocumentFile.read(each));
        try {
            if (file != null) restore(file.load(faultsAtStart::add));
        } catch (IOException | XmlReader.Malformed | IllegalArgumentException unreadable) {
            faultsAtStart.add("The stored documents cannot be read: " + unreadable.getMessage() + ".");
        }
        Overlay overlay = overlay();
        atStart = overlay.result();
        if (fetched.isEmpty()) faultsAtStart.addAll(overlay.notes());
    }

    /** The codeplug with the documents of power-on laid over it. */
    public Codeplug inEffect() {
        return atStart;
    }

    public Provisioning settings() {
        return settings;
    }

    public List<String> faultsAtStart() {
        return faultsAtStart;
    }

    Overlay overlay() {
        return new Overlay(
                codeplug,
                Stream.concat(provisioned.stream(), fetched.values().stream().map(Held::document))
                        .toList());
    }

    Map<String, String> etags() {
        return fetched.entrySet().stream().collect(Collectors.toMap(Map.Entry::getKey, each -> each.getValue().etag));
    }

    /** Returns whether the content is new. */
    boolean put(String path, String etag, Octets xml, Document document) throws Trouble {
        int others = fetched.entrySet().stream()
                .filter(each -> !each.getKey().equals(path))
                .mapToInt(each -> each.getValue().octets)
                .sum();
        if (others + xml.length() > MAX_OCTETS)
            throw new Trouble("Together they are larger than " + (MAX_OCTETS >> 20) + " MiB.");
        Held held = new Held(etag.matches("[!-~]{1,200}") ? etag : "", pack(xml), xml.length(), document);
        Held before = fetched.put(path, held);
        unsaved |= !held.equals(before);
        return before == null || !before.packed.equals(held.packed);
    }

    void keepOnly(Collection<String> paths) {
        unsaved |= fetched.keySet().retainAll(paths);
    }

    /** Whether a restart finds what has been fetched. */
    boolean lasts() {
        return file != null;
    }

    /** The owner comes first, and then a line of path, ETag and content for each document. */
    void save() throws Trouble {
        if (file == null || !unsaved) return;
        List<String> lines = new ArrayList<>(List.of(owner()));
        fetched.forEach((path, held) -> lines.add(path + " " + held.etag + " " + held.packed));
        try {
            file.save(lines);
            unsaved = false;
        } catch (IOException trouble) {
            throw new Trouble("They cannot be stored: " + FileTrouble.cause(trouble) + ".");
        }
    }

    /** What was fetched for another user, or from other servers, is not used. */
    private String owner() {
        return codeplug.profile().user().id() + " " + settings.profileIndex() + " " + settings.cms() + " "
                + settings.gms();
    }

    private void restore(List<String> lines) throws IOException, XmlReader.Malformed {
        if (lines.isEmpty() || !lines.get(0).equals(owner())) return;
        for (String line : lines.subList(1, lines.size())) {
            String[] fields = line.split(" ", -1);
            if (fields.length != 3) throw new IOException("a line is not a document");
            try (InputStream in = new GZIPInputStream(
                    new ByteArrayInputStream(Base64.getDecoder().decode(fields[2])))) {
                Octets xml = Octets.of(in.readNBytes(Https.MAX_BODY_OCTETS));
                fetched.put(fields[0], new Held(fields[1], fields[2], xml.length(), Document.read(xml)));
            }
        }
    }

    private static String pack(Octets xml) {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(packed)) {
            out.write(xml.bytes());
        } catch (IOException impossible) {
            throw new UncheckedIOException(impossible);
        }
        return Base64.getEncoder().encodeToString(packed.toByteArray());
    }
}
