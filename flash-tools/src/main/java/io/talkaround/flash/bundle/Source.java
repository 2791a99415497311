package io.talkaround.flash.bundle;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.util.Optional;
import java.util.zip.ZipException;

/** Where an installation gets its files. Whatever it gives is checked against the manifest. */
public interface Source {
    Seal seal();

    /** Throws if the source holds anything that the manifest does not list. */
    void requireOnly(Manifest manifest) throws Refused;

    /** Empty if the source does not have it. */
    Optional<InputStream> open(Item item) throws IOException;

    /** Whether it has that file, as it was signed. */
    default boolean gives(Item item) throws IOException {
        try (InputStream in = open(item).orElse(null)) {
            return in != null && item.matches(in);
        } catch (ZipException | EOFException damaged) {
            return false;
        }
    }
}
