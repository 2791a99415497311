package io.talkaround.hil.srtp;

import io.talkaround.protocol.common.Octets;
import io.talkaround.protocol.security.keys.Derivations;
import io.talkaround.protocol.security.keys.TrafficKey;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.Map;
import javax.crypto.Cipher;
import javax.crypto.SecretKey;
import javax.crypto.spec.GCMParameterSpec;
import javax.crypto.spec.IvParameterSpec;
import javax.crypto.spec.SecretKeySpec;

/**
 * AEAD_AES_128_GCM under one master key (RFC 3711, RFC 7714). Strict, unlike a radio: a packet that cannot be opened
 * throws {@link IllegalArgumentException}, which says why.
 */
public final class CryptoContext {
    private static final int RTP_HEADER = 12, RTCP_HEADER = 8, TAG = 16, WORD = 4, SALT = 12;
    private static final int ENCRYPTED = 0x8000_0000;

    private record SessionKey(SecretKey key, Octets salt) {
        SessionKey(byte[] key, byte[] salt) {
            this(new SecretKeySpec(key, "AES"), Octets.of(salt));
        }
    }

    private final SessionKey rtp;
    private final SessionKey rtcp;
    private final byte[] mki;
    private final int rocOctets;

    /** The highest index so far, by SSRC. The test's links keep the order, so anything lower is a repeat. */
    private final Map<Integer, Long> rtpIndex = new HashMap<>(), rtcpIndex = new HashMap<>();

    /** @param carriesRoc whether each SRTP packet ends with its rollover counter (RFC 4771) */
    CryptoContext(byte[] masterKey, byte[] masterSalt, byte[] mki, boolean carriesRoc) {
        this(
                new SessionKey(derive(masterKey, masterSalt, 0, 16), derive(masterKey, masterSalt, 2, SALT)),
                new SessionKey(derive(masterKey, masterSalt, 3, 16), derive(masterKey, masterSalt, 5, SALT)),
                mki,
                carriesRoc);
    }

    private CryptoContext(SessionKey rtp, SessionKey rtcp, byte[] mki, boolean carriesRoc) {
        this.rtp = rtp;
        this.rtcp = rtcp;
        this.mki = mki;
        rocOctets = carriesRoc ? WORD : 0;
    }

    /** The test vectors of RFC 7714 start from a session key. */
    static CryptoContext ofSessionKey(byte[] key, byte[] salt) {
        return new CryptoContext(new SessionKey(key, salt), new SessionKey(key, salt), new byte[0], false);
    }

    /** All that one user sends under a GMK (TS 33.180 7.4.2). */
    public static CryptoContext ofTalker(TrafficKey gmk, String talker) {
        int gukId = Derivations.gukId(gmk, talker);
        return of(
                gmk,
                Derivations.CS_GROUP,
                gukId,
                ByteBuffer.allocate(2 * WORD).putInt(gmk.id()).putInt(gukId).array(),
                true);
    }

    /** Floor control between a client and its server, in both directions (9.4.6). */
    public static CryptoContext ofFloorControl(TrafficKey csk) {
        return of(
                csk,
                Derivations.CS_FLOOR_CONTROL,
                csk.id(),
                ByteBuffer.allocate(WORD).putInt(csk.id()).array(),
                false);
    }

    private static CryptoContext of(TrafficKey key, int csId, int csbId, byte[] mki, boolean carriesRoc) {
        return new CryptoContext(
                Derivations.srtpMasterKey(key, csId, csbId),
                Derivations.srtpMasterSalt(key, csId, csbId),
                mki,
                carriesRoc);
    }

    /** The MKI, as a table of contents has it. */
    public String mki() {
        return HexFormat.of().formatHex(mki);
    }

    /** The header has no CSRC or extension. */
    public synchronized byte[] protectRtp(byte[] packet) {
        int ssrc = ByteBuffer.wrap(packet).getInt(8);
        long index = nextRtpIndex(ssrc, packet);
        advance(rtpIndex, ssrc, index);
        byte[] header = Arrays.copyOf(packet, RTP_HEADER);
        ByteBuffer out = ByteBuffer.allocate(packet.length + TAG + mki.length + rocOctets)
                .put(header)
                .put(crypt(
                        Cipher.ENCRYPT_MODE,
                        rtp,
                        ssrc,
                        index,
                        header,
                        Arrays.copyOfRange(packet, RTP_HEADER, packet.length)))
                .put(mki);
        return (rocOctets == 0 ? out : out.putInt((int) (index >> 16))).array();
    }

    public synchronized byte[] openRtp(byte[] packet) {
        int mkiAt = requireMki(packet, packet.length - rocOctets - mki.length, RTP_HEADER + TAG);
        ByteBuffer in = ByteBuffer.wrap(packet);
        int ssrc = in.getInt(8);
        long index = rocOctets == 0
                ? nextRtpIndex(ssrc, packet)
                : Integer.toUnsignedLong(in.getInt(packet.length - WORD)) << 16 | in.getChar(2);
        byte[] header = Arrays.copyOf(packet, RTP_HEADER);
        byte[] payload =
                crypt(Cipher.DECRYPT_MODE, rtp, ssrc, index, header, Arrays.copyOfRange(packet, RTP_HEADER, mkiAt));
        advance(rtpIndex, ssrc, index);
        return join(header, payload);
    }

    public synchronized byte[] protectRtcp(byte[] packet) {
        int ssrc = ByteBuffer.wrap(packet).getInt(4);
        int index = rtcpIndex.merge(ssrc, 1L, Long::sum).intValue();
        byte[] header = Arrays.copyOf(packet, RTCP_HEADER);
        byte[] word = ByteBuffer.allocate(WORD).putInt(ENCRYPTED | index).array();
        return join(
                header,
                crypt(
                        Cipher.ENCRYPT_MODE,
                        rtcp,
                        ssrc,
                        index,
                        join(header, word),
                        Arrays.copyOfRange(packet, RTCP_HEADER, packet.length)),
                word,
                mki);
    }

    public synchronized byte[] openRtcp(byte[] packet) {
        int wordAt = requireMki(packet, packet.length - mki.length, RTCP_HEADER + TAG + WORD) - WORD;
        int ssrc = ByteBuffer.wrap(packet).getInt(4);
        int word = ByteBuffer.wrap(packet).getInt(wordAt);
        if ((word & ENCRYPTED) == 0) throw new IllegalArgumentException("its E flag is clear");
        byte[] header = Arrays.copyOf(packet, RTCP_HEADER);
        byte[] rest = crypt(
                Cipher.DECRYPT_MODE,
                rtcp,
                ssrc,
                word & ~ENCRYPTED,
                join(header, Arrays.copyOfRange(packet, wordAt, wordAt + WORD)),
                Arrays.copyOfRange(packet, RTCP_HEADER, wordAt));
        advance(rtcpIndex, ssrc, word & ~ENCRYPTED);
        return join(header, rest);
    }

    private int requireMki(byte[] packet, int at, int leastBefore) {
        if (at < leastBefore || !Arrays.equals(packet, at, at + mki.length, mki, 0, mki.length))
            throw new IllegalArgumentException("it is not protected under the MKI " + mki());
        return at;
    }

    /** The index with the packet's sequence number that is nearest to the last (RFC 3711 3.3.1). */
    private long nextRtpIndex(int ssrc, byte[] packet) {
        int sequence = ByteBuffer.wrap(packet).getChar(2);
        long last = rtpIndex.getOrDefault(ssrc, (long) sequence);
        return last + (short) (sequence - last);
    }

    private static void advance(Map<Integer, Long> highest, int ssrc, long index) {
        if (index <= highest.getOrDefault(ssrc, -1L))
            throw new IllegalArgumentException("its index " + index + " does not follow the last of its SSRC");
        highest.put(ssrc, index);
    }

    /** RFC 7714 8.1 and 9.1: both IVs are the salt XOR two zero octets, the SSRC and a 48-bit index. */
    private static byte[] crypt(int mode, SessionKey session, int ssrc, long index, byte[] associated, byte[] text) {
        byte[] iv = ByteBuffer.allocate(SALT).putLong(4, index).putInt(2, ssrc).array();
        byte[] salt = session.salt.bytes();
        for (int i = 0; i < SALT; i++) iv[i] ^= salt[i];
        try {
            Cipher cipher = Cipher.getInstance("AES/GCM/NoPadding");
            cipher.init(mode, session.key, new GCMParameterSpec(Byte.SIZE * TAG, iv));
            cipher.updateAAD(associated);
            return cipher.doFinal(text);
        } catch (GeneralSecurityException forged) {
            throw new IllegalArgumentException("its authentication tag is wrong", forged);
        }
    }

    /** RFC 3711 4.3, with a derivation rate of 0. */
    static byte[] derive(byte[] masterKey, byte[] masterSalt, int label, int octets) {
        byte[] counter = Arrays.copyOf(masterSalt, 16);
        counter[7] ^= (byte) label;
        try {
            Cipher cipher = Cipher.getInstance("AES/CTR/NoPadding");
            cipher.init(Cipher.ENCRYPT_MODE, new SecretKeySpec(masterKey, "AES"), new IvParameterSpec(counter));
            return cipher.doFinal(new byte[octets]);
        } catch (GeneralSecurityException absent) {
            throw new IllegalStateException(absent);
        }
    }

    private static byte[] join(byte[]... pieces) {
        ByteArrayOutputStream all = new ByteArrayOutputStream();
        for (byte[] piece : pieces) all.writeBytes(piece);
        return all.toByteArray();
    }
}
