package io.talkaround.protocol.security.keys;

import io.talkaround.protocol.common.Refusal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.random.RandomGenerator;

/** The signatures of RFC 6507, on P-256 with SHA-256. For one thread. */
final class Eccsi {
    static final int N = 32;
    static final int SIGNATURE_OCTETS = 4 * N + 1;

    // P-256 (FIPS 186-4 D.1.2.3)
    private static final BigInteger P =
            new BigInteger("ffffffff00000001000000000000000000000000ffffffffffffffffffffffff", 16);
    private static final BigInteger B =
            new BigInteger("5ac635d8aa3a93e7b3ebbd55769886bc651d06b0cc53b0f63bce3c3e27d2604b", 16);
    private static final BigInteger Q =
            new BigInteger("ffffffff00000000ffffffffffffffffbce6faada7179e84f3b9cac2fc632551", 16);
    private static final byte[] G = HexFormat.of()
            .parseHex("046b17d1f2e12c4247f8bce6e563a440f277037d812deb33a0f4a13945d898c2964fe342e2fe1a7f9b8ee7eb4a7c0f9e"
                    + "162bce33576b315ececbb6406837bf51f5");

    private final Curve curve = new Curve(P, B);
    private final PrimeField scalars = new PrimeField(Q);
    private final Curve.Point g = curve.constant(G);

    /** Uniform in 1 to q - 1. */
    static byte[] randomScalar(RandomGenerator random) {
        byte[] scalar = new byte[N];
        BigInteger value;
        do {
            random.nextBytes(scalar);
            value = new BigInteger(1, scalar);
        } while (value.signum() == 0 || value.compareTo(Q) >= 0);
        return scalar;
    }

    /** KPAK from KSAK, and PVT from v. */
    byte[] publicKey(byte[] secret) {
        return curve.write(curve.times(secret, g));
    }

    /** 5.1.1: SSK = KSAK + HS·v. */
    byte[] signingKey(byte[] ksak, byte[] kpak, byte[] id, byte[] v, byte[] pvt) {
        return scalars.write(plusProduct(ksak, hs(kpak, id, pvt), v));
    }

    /** 5.1.2. */
    boolean isValid(byte[] kpak, byte[] id, byte[] ssk, byte[] pvt) throws Refusal {
        return ssk.length == N && MessageDigest.isEqual(publicKey(ssk), curve.write(y(kpak, id, pvt)));
    }

    /** 5.2.1: r, s and PVT. */
    byte[] sign(byte[] message, byte[] kpak, byte[] id, byte[] ssk, byte[] pvt, RandomGenerator random) {
        while (true) {
            byte[] j = randomScalar(random);
            byte[] r = xOf(publicKey(j));
            int[] divisor = plusProduct(Derivations.sha256(hs(kpak, id, pvt), r, message), r, ssk);
            if (PrimeField.zeroMask(divisor) != 0) continue;
            int[] s = scalars.inverse(divisor);
            scalars.multiply(s, s, scalars.read(j));
            return ByteBuffer.allocate(SIGNATURE_OCTETS)
                    .put(r)
                    .put(scalars.write(s))
                    .put(pvt)
                    .array();
        }
    }

    /** 5.2.2. */
    boolean verifies(byte[] signature, byte[] message, byte[] kpak, byte[] id) throws Refusal {
        byte[] r = Arrays.copyOf(signature, N);
        byte[] s = Arrays.copyOfRange(signature, N, 2 * N);
        byte[] pvt = Arrays.copyOfRange(signature, 2 * N, SIGNATURE_OCTETS);
        byte[] he = Derivations.sha256(hs(kpak, id, pvt), r, message);
        Curve.Point j = curve.times(s, curve.add(curve.times(he, g), curve.times(r, y(kpak, id, pvt))));
        return !Arrays.equals(r, new byte[N]) && Arrays.equals(r, xOf(curve.write(j)));
    }

    void checkPublicKey(byte[] kpak) throws Refusal {
        curve.read(kpak, "KMS's authentication key");
    }

    private Curve.Point y(byte[] kpak, byte[] id, byte[] pvt) throws Refusal {
        return curve.add(
                curve.times(hs(kpak, id, pvt), curve.read(pvt, "signer's token")),
                curve.read(kpak, "KMS's authentication key"));
    }

    private int[] plusProduct(byte[] addend, byte[] a, byte[] b) {
        int[] result = scalars.read(a);
        scalars.multiply(result, result, scalars.read(b));
        scalars.add(result, result, scalars.read(addend));
        return result;
    }

    private static byte[] hs(byte[] kpak, byte[] id, byte[] pvt) {
        return Derivations.sha256(G, kpak, id, pvt);
    }

    private static byte[] xOf(byte[] point) {
        return Arrays.copyOfRange(point, 1, 1 + N);
    }
}
