package io.talkaround.protocol.offnetwork.spread;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.talkaround.protocol.common.Octets;
import io.talkaround.protocol.common.Refusal;
import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.security.PrivateKey;
import java.security.PublicKey;
import java.security.Signature;
import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * A file cut into blocks under a signed tree of hashes, as in Seluge: one signature vouches for all of it, and yet each
 * block can be checked as it arrives. The blocks are numbered from the root down, so the file's own come last.
 */
public final class Parcel {
    public static final int MAX_CONTENT = 1536 << 10;
    static final int BLOCK = 1024;
    private static final int HASH = 32, FAN_OUT = BLOCK / HASH;
    private static final String ALGORITHM = "Ed25519";

    /** What is signed: the format, the version, the file's length and the hash of the first block. */
    public record Head(long version, int length, Octets octets) {
        private static final byte[] FORMAT = "talkaround parcel 1\n".getBytes(US_ASCII);
        private static final int ROOT_AT = FORMAT.length + Long.BYTES + Integer.BYTES, SIGNED = ROOT_AT + HASH;
        static final int OCTETS = SIGNED + 64;

        /** Null if it is malformed. */
        static @Nullable Head read(ByteBuffer in) {
            if (in.remaining() < OCTETS) return null;
            byte[] octets = new byte[OCTETS];
            in.get(octets);
            ByteBuffer fields = ByteBuffer.wrap(octets).position(FORMAT.length);
            Head head = new Head(fields.getLong(), fields.getInt(), Octets.of(octets));
            boolean known = Arrays.equals(FORMAT, Arrays.copyOf(octets, FORMAT.length));
            return known && head.version > 0 && head.length > 0 && head.length <= MAX_CONTENT ? head : null;
        }

        /** Slow. */
        public boolean isSignedBy(PublicKey key) {
            try {
                Signature check = Signature.getInstance(ALGORITHM);
                check.initVerify(key);
                check.update(octets.bytes(), 0, SIGNED);
                return check.verify(Arrays.copyOfRange(octets.bytes(), SIGNED, OCTETS));
            } catch (GeneralSecurityException forged) {
                return false;
            }
        }
    }

    private final Head head;
    /** The number of the first block of each level, and last the number of blocks. */
    private final int[] levels;
    /** The head, and then the blocks. */
    private final byte[] octets;

    private final BitSet held = new BitSet();

    /** With no block yet. */
    Parcel(Head head) {
        this.head = head;
        levels = levelsFor(head.length);
        octets = Arrays.copyOf(head.octets.bytes(), offsetOf(blocks()));
    }

    public static Parcel sign(long version, byte[] content, PrivateKey key) throws Refusal {
        if (version < 1 || content.length == 0)
            throw new IllegalArgumentException("a parcel needs a version and content");
        if (content.length > MAX_CONTENT)
            throw new Refusal("The bundle has " + (content.length >> 10) + " KiB, and at most " + (MAX_CONTENT >> 10)
                    + " KiB can go over the air.");
        int[] levels = levelsFor(content.length);
        byte[] all = new byte[offsetOf(levels[levels.length - 1])];
        System.arraycopy(content, 0, all, offsetOf(levels[levels.length - 2]), content.length);
        for (int block = levels[levels.length - 1] - 1; block >= 0; block--)
            System.arraycopy(hash(ByteBuffer.wrap(all, offsetOf(block), BLOCK)), 0, all, hashAt(levels, block), HASH);
        ByteBuffer.wrap(all).put(Head.FORMAT).putLong(version).putInt(content.length);
        try {
            Signature signing = Signature.getInstance(ALGORITHM);
            signing.initSign(key);
            signing.update(all, 0, Head.SIGNED);
            ByteBuffer.wrap(all).put(Head.SIGNED, signing.sign());
        } catch (GeneralSecurityException unfit) {
            throw new Refusal("The team's signing key is not an Ed25519 key.");
        }
        return read(all);
    }

    /** Checks every block, but not the signature. */
    public static Parcel read(byte[] file) throws Refusal {
        Head head = Head.read(ByteBuffer.wrap(file));
        if (head == null) throw new Refusal("It is damaged, or in a later format.");
        Parcel parcel = new Parcel(head);
        for (int block = 0; block < parcel.blocks() && file.length == parcel.octets.length; block++)
            parcel.take(block, ByteBuffer.wrap(file, offsetOf(block), BLOCK));
        if (!parcel.isWhole()) throw new Refusal("It is damaged.");
        return parcel;
    }

    public Head head() {
        return head;
    }

    public byte[] bytes() {
        return octets.clone();
    }

    public byte[] content() {
        int from = offsetOf(levels[levels.length - 2]);
        return Arrays.copyOfRange(octets, from, from + head.length);
    }

    int blocks() {
        return levels[levels.length - 1];
    }

    boolean isWhole() {
        return held.cardinality() == blocks();
    }

    boolean has(int block) {
        return held.get(block);
    }

    /** Whether the block's hash is at hand. */
    boolean canCheck(int block) {
        return block == 0 || (block < blocks() && has((hashAt(levels, block) - Head.OCTETS) / BLOCK));
    }

    /** The blocks that are missing and could be checked. */
    BitSet wanted() {
        BitSet wanted = new BitSet();
        for (int block = 0; block < blocks(); block++) wanted.set(block, !has(block) && canCheck(block));
        return wanted;
    }

    /** Keeps the block if it is genuine, and says whether it is. */
    boolean take(int block, ByteBuffer content) {
        if (!canCheck(block)) return false;
        if (has(block)) return content.equals(block(block));
        int at = hashAt(levels, block);
        if (!Arrays.equals(hash(content.duplicate()), 0, HASH, octets, at, at + HASH)) return false;
        content.get(octets, offsetOf(block), BLOCK);
        held.set(block);
        return true;
    }

    ByteBuffer block(int block) {
        return ByteBuffer.wrap(octets, offsetOf(block), BLOCK);
    }

    private static int[] levelsFor(int length) {
        int[] levels = {0, (length + BLOCK - 1) / BLOCK};
        while (levels[1] > 1) {
            int above = (levels[1] + FAN_OUT - 1) / FAN_OUT;
            int[] taller = new int[levels.length + 1];
            for (int i = 0; i < levels.length; i++) taller[i + 1] = levels[i] + above;
            levels = taller;
        }
        return levels;
    }

    /** The root's hash is in the head, and any other in the level above. */
    private static int hashAt(int[] levels, int block) {
        if (block == 0) return Head.ROOT_AT;
        int level = 1;
        while (block >= levels[level + 1]) level++;
        return offsetOf(levels[level - 1]) + (block - levels[level]) * HASH;
    }

    private static int offsetOf(int block) {
        return Head.OCTETS + block * BLOCK;
    }

    static byte[] hash(ByteBuffer... parts) {
        try {
            MessageDigest digest = MessageDigest.getInstance("SHA-256");
            for (ByteBuffer part : parts) digest.update(part);
            return digest.digest();
        } catch (NoSuchAlgorithmException impossible) {
            throw new IllegalStateException(impossible);
        }
    }
}
