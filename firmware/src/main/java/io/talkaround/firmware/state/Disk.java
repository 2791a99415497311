package io.talkaround.firmware.state;

import java.io.IOException;
import java.util.Optional;

/** The file operations that stored state needs, each of which a power cut may interrupt. */
public interface Disk {
    Optional<byte[]> read(String name) throws IOException;

    /** Replaces the content. Until it is synced, any part of it may be lost. */
    void write(String name, byte[] content) throws IOException;

    void sync(String name) throws IOException;

    /** Atomic, and replaces {@code to}. Until the directory is synced, it may be undone. */
    void rename(String from, String to) throws IOException;

    void delete(String name) throws IOException;

    void syncDirectory() throws IOException;
}
