package io.talkaround.flash.slot;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.List;
import java.util.Optional;

/** A radio's file system, by paths from its root. A power cut may interrupt any change. */
public interface Storage {
    Optional<InputStream> read(String path) throws IOException;

    /** A new file in place of any old one, which stays as it is for whoever has it open. Until it is synced, any part may be lost. */
    OutputStream create(String path) throws IOException;

    /** Of a file, its content. Of a folder, which names are in it. */
    void sync(String path) throws IOException;

    /** Atomic, and replaces {@code to}. Until the folder is synced, it may be undone. */
    void rename(String from, String to) throws IOException;

    /** A file, or a folder with all that is in it. Nothing happens if there is none. */
    void delete(String path) throws IOException;

    /** Makes one folder, in one that exists. False if it was there. */
    boolean makeFolder(String path) throws IOException;

    /** The paths of the files at any depth in a folder. */
    List<String> list(String folder) throws IOException;

    long size(String path) throws IOException;

    long freeOctets() throws IOException;

    /** Empty if another holds it. It goes with its process. */
    Optional<Closeable> lock(String path) throws IOException;
}
