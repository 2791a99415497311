package io.talkaround.flash.bundle;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;

/** Files of this machine under a signed manifest: a bundle that has yet to be packed. */
public final class Contents implements Source {
    private final Manifest manifest;
    private final Seal seal;
    private final SortedMap<String, Path> files;

    /** {@code files} are by their paths in the bundle. */
    public Contents(
            Version version, List<String> boards, List<Signer> trust, SortedMap<String, Path> files, KeyPair key)
            throws IOException, Refused, GeneralSecurityException {
        List<Item> items = new ArrayList<>();
        for (Map.Entry<String, Path> file : files.entrySet()) {
            try (InputStream in = Files.newInputStream(file.getValue())) {
                items.add(Item.measure(file.getKey(), in, Manifest.MAX_CONTENT, OutputStream.nullOutputStream()));
            }
        }
        this.files = new TreeMap<>(files);
        manifest = Manifest.parse(new Manifest(version, boards, trust, items).toBytes());
        seal = Seal.of(manifest, key);
    }

    Manifest manifest() {
        return manifest;
    }

    @Override
    public Seal seal() {
        return seal;
    }

    /** The manifest was made from the files, so there are no others. */
    @Override
    public void requireOnly(Manifest listed) {}

    @Override
    public Optional<InputStream> open(Item item) throws IOException {
        Path file = files.get(item.path());
        return file == null ? Optional.empty() : Optional.of(Files.newInputStream(file));
    }
}
