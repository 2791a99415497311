package io.talkaround.protocol.security.keys;

import io.talkaround.protocol.common.Refusal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.random.RandomGenerator;

/** The key encapsulation of RFC 6508, with parameter set 1 of RFC 6509 appendix A. For one thread. */
final class Sakke {
    private static final int POINT_OCTETS = 257;
    static final int ENCAPSULATED_OCTETS = POINT_OCTETS + TrafficKey.OCTETS;

    static final BigInteger PRIME = new BigInteger(
            "997abb1f0a563fda65c61198dad0657a416c0ce19cb48261be9ae358b3e01a2ef40aab27e2fc0f1b228730d531a59cb0"
                    + "e791b39ff7c88a19356d27f4a666a6d0e26c6487326b4cd4512ac5cd65681ce1b6aff4a831852a82a7cf3c521c3c09aa"
                    + "9f94d6af56971f1ffce3e82389857db080c5df10ac7ace87666d807afea85feb",
            16);
    static final BigInteger ORDER = PRIME.add(BigInteger.ONE).shiftRight(2);
    private static final byte[] BASE = HexFormat.of()
            .parseHex("04"
                    + "53fc09ee332c29ad0a7990053ed9b52a2b1a2fd60aec69c698b2f204b6ff7cbfb5edb6c0f6ce2308ab10db9030b09e10"
                    + "43d5f22cdb9dfa55718bd9e7406ce8909760af765dd5bccb337c86548b72f2e1a702c3397a60de74a7c1514dba66910d"
                    + "d5cfb4cc80728d87ee9163a5b63f73ec80ec46c4967e0979880dc8abeae63895"
                    + "0a8249063f6009f1f9f1f0533634a135d3e82016029906963d778d821e141178f5ea69f4654ec2b9e7f7f5e5f0de55f6"
                    + "6b598ccf9a140b2e416cff0ca9e032b970dae117ad547c6ccad696b5b7652fe0ac6f1e80164aa989492d979fc5a4d5f2"
                    + "13515ad7e9cb99a980bdad5ad5bb4636adb9b5706a67dcde75573fd71bef16d7");
    private static final byte[] G = HexFormat.of()
            .parseHex("66fc2a432b6ea392148f15867d623068c6a87bd1fb94c41e27fabe658e015a87371e94744c96feda449ae9563f8bc446"
                    + "cbfda85d5d00ef577072da8f541721beee0faed1828eab90b99dfb0138c7843355df0460b4a9fd74b4f1a32bcafa1ffa"
                    + "d682c033a7942bcce3720f20b9b7b0403c8cae87b7a0042acde0fab36461ea46");

    private final Curve curve = new Curve(PRIME, BigInteger.ZERO);
    private final PrimeField scalars = new PrimeField(ORDER);
    private final Pairing pairing = new Pairing(curve);
    private final Curve.Point base = curve.constant(BASE);

    /** Z from the master secret z. */
    byte[] publicKey(byte[] z) {
        return curve.write(curve.times(z, base));
    }

    /** 6.1.1: RSK = [1/(b + z)]P. */
    byte[] receiverKey(byte[] z, byte[] id) {
        int[] sum = scalars.read(z);
        scalars.add(sum, sum, scalars.read(id));
        return publicKey(scalars.write(scalars.inverse(sum)));
    }

    byte[] randomSecret(RandomGenerator random) {
        byte[] wide = new byte[2 * scalars.octets];
        random.nextBytes(wide);
        return scalars.toOctets(new BigInteger(1, wide).mod(ORDER));
    }

    /** The curve has four times as many points as the group that the keys belong to. */
    void checkPublicKey(byte[] publicKey) throws Refusal {
        if (PrimeField.zeroMask(curve.times(scalars.toOctets(ORDER), kmsKey(publicKey)).z) == 0) {
            throw new Refusal("The KMS's encryption key is not in the group of parameter set 1.");
        }
    }

    /** 6.1.2. */
    boolean isValid(byte[] publicKey, byte[] id, byte[] rsk) throws Refusal {
        return MessageDigest.isEqual(G, pair(receiver(publicKey, id), rsk));
    }

    /** 6.2.1: R and H. */
    byte[] encapsulate(byte[] ssv, byte[] publicKey, byte[] id) throws Refusal {
        byte[] r = ephemeral(ssv, id);
        return ByteBuffer.allocate(ENCAPSULATED_OCTETS)
                .put(curve.write(curve.times(r, receiver(publicKey, id))))
                .put(mask(ssv, pairing.power(curve.field.read(G), r)))
                .array();
    }

    /** 6.2.2. Computing R again also refuses any R from outside the group. */
    byte[] decapsulate(byte[] encapsulated, byte[] publicKey, byte[] id, byte[] rsk) throws Refusal {
        byte[] point = Arrays.copyOf(encapsulated, POINT_OCTETS);
        byte[] hint = Arrays.copyOfRange(encapsulated, POINT_OCTETS, ENCAPSULATED_OCTETS);
        byte[] ssv = mask(hint, pair(curve.read(point, "encapsulated key"), rsk));
        if (!MessageDigest.isEqual(point, curve.write(curve.times(ephemeral(ssv, id), receiver(publicKey, id))))) {
            throw new Refusal("The key in the message does not decrypt with this user's keys.");
        }
        return ssv;
    }

    private byte[] pair(Curve.Point point, byte[] rsk) throws Refusal {
        return pairing.of(point, curve.read(rsk, "decryption key"), ORDER);
    }

    /** [b]P + Z. */
    private Curve.Point receiver(byte[] publicKey, byte[] id) throws Refusal {
        return curve.add(curve.times(id, base), kmsKey(publicKey));
    }

    private Curve.Point kmsKey(byte[] publicKey) throws Refusal {
        return curve.read(publicKey, "KMS's encryption key");
    }

    private byte[] ephemeral(byte[] ssv, byte[] id) {
        return scalars.write(scalars.read(expand(Derivations.sha256(ssv, id), scalars.octets)));
    }

    private static byte[] mask(byte[] value, byte[] w) {
        byte[] block = expand(Derivations.sha256(w), Eccsi.N);
        byte[] masked = Arrays.copyOfRange(block, block.length - value.length, block.length);
        for (int i = 0; i < masked.length; i++) masked[i] ^= value[i];
        return masked;
    }

    /** 5.1, between the first hash and the last reduction. */
    private static byte[] expand(byte[] seed, int octets) {
        ByteBuffer out = ByteBuffer.allocate(octets);
        byte[] h = new byte[seed.length];
        while (out.hasRemaining()) {
            h = Derivations.sha256(h);
            out.put(Derivations.sha256(h, seed));
        }
        return out.array();
    }
}
