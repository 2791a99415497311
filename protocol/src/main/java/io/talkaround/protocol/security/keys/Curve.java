package io.talkaround.protocol.security.keys;

import io.talkaround.protocol.common.Refusal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.util.Arrays;

/** A curve y² = x³ - 3x + b, as both P-256 and SAKKE's are. Points change in place. For one thread. */
final class Curve {
    private static final int UNCOMPRESSED = 4;
    private static final int WINDOW_BITS = 4;

    /** Jacobian coordinates: it stands for (x/z², y/z³), and for the point at infinity when z is zero. */
    final class Point {
        final int[] x = field.zero();
        final int[] y = field.zero();
        final int[] z = field.zero();

        Point copyIf(int mask, Point from) {
            PrimeField.copyIf(mask, x, from.x);
            PrimeField.copyIf(mask, y, from.y);
            PrimeField.copyIf(mask, z, from.z);
            return this;
        }

        Point copy() {
            return new Point().copyIf(-1, this);
        }
    }

    final PrimeField field;

    /** The slope of the last tangent or chord, times the z of its result. */
    final int[] slope;

    private final int[] b;
    private final int[] t0, t1, t2, t3;
    private final Point before;

    Curve(BigInteger prime, BigInteger b) {
        field = new PrimeField(prime);
        this.b = field.read(field.toOctets(b));
        slope = field.zero();
        t0 = field.zero();
        t1 = field.zero();
        t2 = field.zero();
        t3 = field.zero();
        before = new Point();
    }

    /** Refuses all but 04, x and y, with each below the prime and the point on the curve. The result has z = 1. */
    Point read(byte[] encoded, String name) throws Refusal {
        int n = field.octets;
        if (encoded.length == 1 + 2 * n) {
            Point point = new Point();
            PrimeField.copyIf(-1, point.x, field.read(Arrays.copyOfRange(encoded, 1, 1 + n)));
            PrimeField.copyIf(-1, point.y, field.read(Arrays.copyOfRange(encoded, 1 + n, encoded.length)));
            PrimeField.copyIf(-1, point.z, field.one());
            if (MessageDigest.isEqual(encoded, encode(point.x, point.y)) && holds(point.x, point.y)) return point;
        }
        throw new Refusal("The " + name + " is not a point of its curve.");
    }

    Point constant(byte[] encoded) {
        try {
            return read(encoded, "base point");
        } catch (Refusal mistyped) {
            throw new IllegalStateException(mistyped);
        }
    }

    /** The point at infinity comes out as (0, 0). */
    byte[] write(Point point) {
        int[] inverse = field.inverse(point.z);
        field.multiply(t1, inverse, inverse);
        field.multiply(t0, t1, point.x);
        field.multiply(t1, t1, inverse);
        field.multiply(t1, t1, point.y);
        return encode(t0, t1);
    }

    /** Fixed windows, with a table that is read whole: the steps depend on the scalar's length alone. */
    Point times(byte[] scalar, Point point) {
        Point[] multiples = new Point[1 << WINDOW_BITS];
        multiples[0] = new Point();
        for (int i = 1; i < multiples.length; i++) multiples[i] = add(multiples[i - 1].copy(), point);
        Point sum = new Point();
        Point chosen = new Point();
        for (byte octet : scalar) {
            for (int shift = Byte.SIZE - WINDOW_BITS; shift >= 0; shift -= WINDOW_BITS) {
                int digit = (octet >> shift) & (multiples.length - 1);
                for (int i = 0; i < WINDOW_BITS; i++) twice(sum);
                for (int i = 0; i < multiples.length; i++) chosen.copyIf(((i ^ digit) - 1) >> 31, multiples[i]);
                add(sum, chosen);
            }
        }
        return sum;
    }

    void twice(Point p) {
        PrimeField f = field;
        f.multiply(t0, p.z, p.z);
        f.add(t1, p.x, t0);
        f.subtract(t0, p.x, t0);
        f.multiply(t0, t0, t1);
        f.add(slope, t0, t0);
        f.add(slope, slope, t0); // 3(x² - z⁴)
        f.add(t0, p.y, p.y);
        f.multiply(p.z, p.z, t0); // 2yz
        f.multiply(t0, t0, p.y); // 2y²
        f.add(t1, t0, t0);
        f.multiply(t0, t0, t1); // 8y⁴
        f.multiply(t1, t1, p.x); // 4xy²
        f.multiply(p.x, slope, slope);
        f.subtract(p.x, p.x, t1);
        finish(p, t1, t0);
    }

    /** Adds q to p, which must be another object, and returns p. */
    Point add(Point p, Point q) {
        PrimeField f = field;
        before.copyIf(-1, p);
        int pInfinite = PrimeField.zeroMask(p.z);
        int qInfinite = PrimeField.zeroMask(q.z);
        f.multiply(t0, q.z, q.z);
        f.multiply(t1, t0, p.x); // p's x over the common denominator
        f.multiply(t0, t0, q.z);
        f.multiply(t0, t0, p.y); // and its y
        f.multiply(t3, p.z, p.z);
        f.multiply(t2, t3, q.x);
        f.subtract(t2, t2, t1); // the run
        f.multiply(t3, t3, p.z);
        f.multiply(t3, t3, q.y);
        f.subtract(slope, t3, t0); // the rise
        // Equal points. No scalar below the group's order leads here.
        if ((PrimeField.zeroMask(t2) & PrimeField.zeroMask(slope) & ~pInfinite & ~qInfinite) != 0) {
            twice(p);
            return p;
        }
        f.multiply(p.z, p.z, q.z);
        f.multiply(p.z, p.z, t2);
        f.multiply(t3, t2, t2);
        f.multiply(t1, t1, t3);
        f.multiply(t3, t3, t2);
        f.multiply(t0, t0, t3);
        f.multiply(p.x, slope, slope);
        f.subtract(p.x, p.x, t3);
        f.subtract(p.x, p.x, t1);
        finish(p, t1, t0);
        return p.copyIf(pInfinite, q).copyIf(qInfinite, before);
    }

    /** The last steps of both formulas, given the old x and y at the scale of the new z. */
    private void finish(Point p, int[] oldX, int[] oldY) {
        field.subtract(p.x, p.x, oldX);
        field.subtract(p.y, oldX, p.x);
        field.multiply(p.y, p.y, slope);
        field.subtract(p.y, p.y, oldY);
    }

    private boolean holds(int[] x, int[] y) {
        field.multiply(t0, x, x);
        field.subtract(t0, t0, field.read(new byte[] {3}));
        field.multiply(t0, t0, x);
        field.add(t0, t0, b);
        field.multiply(t1, y, y);
        return Arrays.equals(t0, t1);
    }

    private byte[] encode(int[] x, int[] y) {
        return ByteBuffer.allocate(1 + 2 * field.octets)
                .put((byte) UNCOMPRESSED)
                .put(field.write(x))
                .put(field.write(y))
                .array();
    }
}
