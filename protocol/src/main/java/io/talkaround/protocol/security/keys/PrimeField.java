package io.talkaround.protocol.security.keys;

import java.math.BigInteger;
import java.util.Arrays;

/**
 * Arithmetic modulo an odd prime, in place, on numbers in Montgomery form. No branch or index depends on a number. A
 * result may be one of the operands. For one thread.
 */
final class PrimeField {
    /** Small enough for a whole column of products to add up in a long. */
    private static final int BITS = 28;

    private static final int MASK = (1 << BITS) - 1;

    final BigInteger prime;
    final int octets;
    private final int limbs;
    private final int[] p;
    private final int[] radixSquared;
    private final int minusInverse;
    private final int[] quotient;
    private final int[] unreduced;

    PrimeField(BigInteger prime) {
        this.prime = prime;
        octets = (prime.bitLength() + 7) / 8;
        limbs = 8 * octets / BITS + 1;
        p = split(toOctets(prime));
        radixSquared = split(toOctets(BigInteger.ONE.shiftLeft(2 * BITS * limbs).mod(prime)));
        minusInverse = prime.negate().modInverse(BigInteger.ONE.shiftLeft(BITS)).intValue();
        quotient = zero();
        unreduced = zero();
    }

    int[] zero() {
        return new int[limbs];
    }

    int[] one() {
        return read(new byte[] {1});
    }

    /** A big-endian number no longer than the prime, reduced. */
    int[] read(byte[] number) {
        int[] a = split(number);
        multiply(a, a, radixSquared);
        return a;
    }

    /** Big-endian, as long as the prime. */
    byte[] write(int[] a) {
        int[] plain = split(new byte[] {1});
        multiply(plain, plain, a);
        byte[] out = new byte[octets];
        for (int bit = 0; bit < 8 * octets; bit++) {
            out[octets - 1 - bit / 8] |= (byte) (((plain[bit / BITS] >> (bit % BITS)) & 1) << (bit % 8));
        }
        return out;
    }

    /** A number below the prime, in as many octets as the prime has. */
    byte[] toOctets(BigInteger number) {
        byte[] marked = number.setBit(8 * octets).toByteArray();
        return Arrays.copyOfRange(marked, 1, marked.length);
    }

    void add(int[] sum, int[] a, int[] b) {
        int carry = 0;
        for (int i = 0; i < limbs; i++) {
            carry += a[i] + b[i];
            unreduced[i] = carry & MASK;
            carry >>= BITS;
        }
        reduceTo(sum);
    }

    void subtract(int[] difference, int[] a, int[] b) {
        int carry = 0;
        for (int i = 0; i < limbs; i++) {
            carry += a[i] - b[i] + p[i];
            unreduced[i] = carry & MASK;
            carry >>= BITS;
        }
        reduceTo(difference);
    }

    /** Column by column, adding the multiple of p that clears the low half. */
    void multiply(int[] product, int[] a, int[] b) {
        int[] m = quotient;
        int[] modulus = p;
        int n = limbs;
        long sum = 0;
        for (int column = 0; column < n; column++) {
            for (int i = 0, k = column; i < column; i++, k--) sum += (long) a[i] * b[k] + (long) m[i] * modulus[k];
            sum += (long) a[column] * b[0];
            m[column] = ((int) sum * minusInverse) & MASK;
            sum = (sum + (long) m[column] * modulus[0]) >>> BITS;
        }
        for (int column = 0; column < n; column++) {
            for (int i = column + 1, k = n - 1; i < n; i++, k--) sum += (long) a[i] * b[k] + (long) m[i] * modulus[k];
            unreduced[column] = (int) sum & MASK;
            sum >>>= BITS;
        }
        reduceTo(product);
    }

    /** By Fermat's little theorem, so that the time says nothing of the number. Zero gives zero. */
    int[] inverse(int[] a) {
        BigInteger exponent = prime.subtract(BigInteger.TWO);
        int[] power = one();
        for (int bit = exponent.bitLength() - 1; bit >= 0; bit--) {
            multiply(power, power, power);
            if (exponent.testBit(bit)) multiply(power, power, a);
        }
        return power;
    }

    /** All ones if the number is zero, and otherwise 0. */
    static int zeroMask(int[] a) {
        int any = 0;
        for (int limb : a) any |= limb;
        return (any - 1) >> 31;
    }

    /** The mask is all ones or 0. */
    static void copyIf(int mask, int[] to, int[] from) {
        for (int i = 0; i < to.length; i++) to[i] ^= mask & (to[i] ^ from[i]);
    }

    /** From below 2p to below p. */
    private void reduceTo(int[] out) {
        int borrow = 0;
        for (int i = 0; i < limbs; i++) {
            borrow += unreduced[i] - p[i];
            out[i] = borrow & MASK;
            borrow >>= BITS;
        }
        copyIf(borrow, out, unreduced);
    }

    private int[] split(byte[] number) {
        int[] a = zero();
        for (int bit = 0; bit < 8 * number.length; bit++) {
            a[bit / BITS] |= ((number[number.length - 1 - bit / 8] >> (bit % 8)) & 1) << (bit % BITS);
        }
        return a;
    }
}
