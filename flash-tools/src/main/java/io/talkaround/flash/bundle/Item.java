package io.talkaround.flash.bundle;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;

/** One file of a bundle. The hash is SHA-256 in hexadecimal. */
public record Item(String path, long size, String hash) {
    /** Reads no further than one byte past {@code most}, so that an archive cannot unpack without end. */
    public static Item measure(String path, InputStream content, long most, OutputStream copy) throws IOException {
        MessageDigest digest = sha256();
        byte[] buffer = new byte[1 << 16];
        long size = 0;
        while (size <= most) {
            int count = content.read(buffer, 0, (int) Math.min(buffer.length, most - size + 1));
            if (count < 0) break;
            digest.update(buffer, 0, count);
            copy.write(buffer, 0, count);
            size += count;
        }
        return new Item(path, size, HexFormat.of().formatHex(digest.digest()));
    }

    public boolean matches(InputStream content) throws IOException {
        return equals(measure(path, content, size, OutputStream.nullOutputStream()));
    }

    public Refused changed() {
        return new Refused(
                "The bundle has been changed: '" + path + "' is not the file that was signed. Get a fresh copy.");
    }

    public static String hashOf(byte[] content) {
        return HexFormat.of().formatHex(sha256().digest(content));
    }

    private static MessageDigest sha256() {
        try {
            return MessageDigest.getInstance("SHA-256");
        } catch (NoSuchAlgorithmException impossible) {
            throw new IllegalStateException(impossible);
        }
    }
}
