package io.talkaround.protocol.floorbench;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;

/** Octets for the codec tests. */
public final class Wire {
    private Wire() {}

    public static byte[] hex(String digits) {
        return HexFormat.of().parseHex(digits.replaceAll("\\s", ""));
    }

    public static byte[] octets(ByteBuffer datagram) {
        byte[] copy = new byte[datagram.remaining()];
        datagram.duplicate().get(copy);
        return copy;
    }

    /** In the middle of a larger buffer, so that a reader has to heed position and limit. */
    public static ByteBuffer datagram(byte[] octets) {
        byte[] around = new byte[octets.length + 67];
        Arrays.fill(around, (byte) 0xA5);
        return ByteBuffer.wrap(around).put(3, octets).position(3).limit(3 + octets.length);
    }

    /** Arbitrary octets, and the given ones cut, lengthened or with a few octets overwritten. */
    public static Arbitrary<byte[]> damaged(List<byte[]> valid) {
        Arbitrary<byte[]> mutated =
                Combinators.combine(Arbitraries.of(valid), Arbitraries.longs()).as(Wire::mutate);
        return Arbitraries.oneOf(Arbitraries.bytes().array(byte[].class).ofMaxSize(80), mutated, mutated);
    }

    private static byte[] mutate(byte[] valid, long seed) {
        Random random = new Random(seed);
        byte[] octets =
                Arrays.copyOf(valid, random.nextInt(3) == 0 ? 1 + random.nextInt(valid.length + 8) : valid.length);
        for (int left = random.nextInt(4); left > 0; left--) {
            octets[random.nextInt(octets.length)] = (byte) random.nextInt(random.nextBoolean() ? 16 : 256);
        }
        return octets;
    }
}
