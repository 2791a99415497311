package io.talkaround.protocol.common;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The URI of a user or a group. Two IDs are the same when their octets are. */
public final class McpttId implements Comparable<McpttId> {
    /** A floor control field has a one-octet length (TS 24.380 8.1.3). */
    public static final int MAX_OCTETS = 255;

    private final byte[] octets;
    private final String text;

    private McpttId(byte[] octets) {
        if (octets.length == 0 || octets.length > MAX_OCTETS) {
            throw new IllegalArgumentException("an MCPTT ID has 1 to " + MAX_OCTETS + " octets, not " + octets.length);
        }
        this.octets = octets;
        this.text = new String(octets, UTF_8);
    }

    /** Throws {@link IllegalArgumentException} if the text is empty or too long. */
    public static McpttId of(String text) {
        return new McpttId(text.getBytes(UTF_8));
    }

    /** Copies an ID out of a message. */
    public static McpttId read(ByteBuffer bytes, int at, int length) {
        byte[] octets = new byte[length];
        bytes.get(at, octets);
        return new McpttId(octets);
    }

    public int length() {
        return octets.length;
    }

    public void writeTo(ByteBuffer out) {
        out.put(octets);
    }

    public boolean isAt(ByteBuffer bytes, int at, int length) {
        if (length != octets.length) return false;
        for (int i = 0; i < length; i++) {
            if (bytes.get(at + i) != octets[i]) return false;
        }
        return true;
    }

    @Override
    public int compareTo(McpttId other) {
        return Arrays.compareUnsigned(octets, other.octets);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof McpttId id && Arrays.equals(octets, id.octets);
    }

    @Override
    public int hashCode() {
        return text.hashCode();
    }

    @Override
    public String toString() {
        return text;
    }
}
