package io.talkaround.protocol.security.keys;

import java.math.BigInteger;
import java.util.Arrays;

/**
 * The pairing of RFC 6508 3.2, and powers of its values. Both work on numbers a + c·i with i² = -1, of which only the
 * ratio c/a counts, so no step needs to divide. For one thread.
 */
final class Pairing {
    private final Curve curve;
    private final PrimeField f;
    private final int[] a, c;
    private final int[] lineA, lineC, t0, t1;

    Pairing(Curve curve) {
        this.curve = curve;
        f = curve.field;
        a = f.zero();
        c = f.zero();
        lineA = f.zero();
        lineC = f.zero();
        t0 = f.zero();
        t1 = f.zero();
    }

    /** The point q must have z = 1. It may be secret: no branch depends on it. */
    byte[] of(Curve.Point r, Curve.Point q, BigInteger order) {
        BigInteger steps = order.subtract(BigInteger.ONE);
        Curve.Point walker = r.copy();
        start();
        for (int bit = steps.bitLength() - 2; bit >= 0; bit--) {
            square();
            curve.twice(walker);
            multiplyByLine(walker, q);
            if (steps.testBit(bit)) multiplyByLine(curve.add(walker, r), q);
        }
        square();
        square();
        return ratio();
    }

    /** (1 + g·i) to a secret power. */
    byte[] power(int[] g, byte[] exponent) {
        start();
        for (byte octet : exponent) {
            for (int bit = Byte.SIZE - 1; bit >= 0; bit--) {
                square();
                f.multiply(t0, c, g);
                f.subtract(t0, a, t0);
                f.multiply(t1, a, g);
                f.add(t1, t1, c);
                int set = -((octet >> bit) & 1);
                PrimeField.copyIf(set, a, t0);
                PrimeField.copyIf(set, c, t1);
            }
        }
        return ratio();
    }

    /** The line that led to p passes through -p, so its value at q is m(qx + px) + py + qy·i. This is that times pz³. */
    private void multiplyByLine(Curve.Point p, Curve.Point q) {
        f.multiply(t0, p.z, p.z);
        f.multiply(lineA, t0, q.x);
        f.add(lineA, lineA, p.x);
        f.multiply(lineA, lineA, curve.slope);
        f.add(lineA, lineA, p.y);
        f.multiply(lineC, t0, p.z);
        f.multiply(lineC, lineC, q.y);
        // Karatsuba's three products.
        f.multiply(t0, a, lineA);
        f.multiply(t1, c, lineC);
        f.add(c, c, a);
        f.add(lineA, lineA, lineC);
        f.multiply(c, c, lineA);
        f.subtract(c, c, t0);
        f.subtract(c, c, t1);
        f.subtract(a, t0, t1);
    }

    private void square() {
        f.add(t0, a, c);
        f.subtract(t1, a, c);
        f.multiply(c, c, a);
        f.add(c, c, c);
        f.multiply(a, t0, t1);
    }

    private void start() {
        PrimeField.copyIf(-1, a, f.one());
        Arrays.fill(c, 0);
    }

    private byte[] ratio() {
        f.multiply(t0, c, f.inverse(a));
        return f.write(t0);
    }
}
