package io.talkaround.protocol.security.srtp;

import io.talkaround.protocol.host.Tally;
import io.talkaround.protocol.security.srtp.Protection.Stream;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** The packet formats of RFC 7714 8 and 9, with an MKI and the rollover counter of RFC 4771. Allocates nothing. */
final class Transform {
    /** Twice a Floor Granted with a full queue of the longest IDs. */
    static final int MAX_OCTETS = 16 << 10;

    private static final int RTP_HEADER = 12,
            RTCP_HEADER = 8,
            WORD = 4,
            SEQUENCE_AT = 2,
            RTP_SSRC_AT = 8,
            RTCP_SSRC_AT = 4;
    private static final int ENCRYPTED = 0x8000_0000;
    private static final int MAX_TRAILER = Gcm.TAG_OCTETS + 4 * WORD;

    private final Gcm cipher;
    private final IndexLedger ledger;
    private final Tally tally;

    // A floor message is still being read while its answer goes out.
    private final ByteBuffer out = ByteBuffer.allocate(MAX_OCTETS + MAX_TRAILER);
    private final ByteBuffer in = ByteBuffer.allocate(MAX_OCTETS + MAX_TRAILER);

    Transform(Gcm cipher, IndexLedger ledger, Tally tally) {
        this.cipher = cipher;
        this.ledger = ledger;
        this.tally = tally;
    }

    /** Where the MKI of a datagram ends. */
    static int endOfMki(Stream stream, ByteBuffer datagram, int rocEvery) {
        boolean hasRoc = stream == Stream.SPEECH
                && datagram.remaining() >= RTP_HEADER
                && carriesRoc(rocEvery, datagram.getChar(datagram.position() + SEQUENCE_AT));
        return datagram.limit() - (hasRoc ? WORD : 0);
    }

    /** Whether this word stands just before that place. */
    static boolean endsIn(ByteBuffer datagram, int end, int word) {
        return end - datagram.position() >= RTP_HEADER && datagram.getInt(end - WORD) == word;
    }

    private static boolean carriesRoc(int rocEvery, int sequence) {
        return rocEvery > 0 && sequence % rocEvery == 0;
    }

    ByteBuffer protect(Stream stream, Context context, ByteBuffer packet) {
        return stream == Stream.SPEECH ? protectRtp(context, packet) : protectRtcp(context, packet);
    }

    /** The sequence number is replaced: all calls under one key share one run of indices. */
    private ByteBuffer protectRtp(Context context, ByteBuffer packet) {
        int length = packet.remaining();
        out.clear().put(0, packet, packet.position(), length);
        // A counter that is never sent has to start at 0. Only a key that is new for its call is used in that way.
        if (context.nextRtp == Context.UNUSED)
            context.nextRtp = (context.rocEvery == 0 ? 0 : (long) ledger.fresh() << 16) | out.getChar(SEQUENCE_AT);
        long index = context.nextRtp++;
        int roc = (int) (index >> 16);
        ledger.onUsed(roc);
        int ssrc = out.putChar(SEQUENCE_AT, (char) index).getInt(RTP_SSRC_AT);
        context.rtpSeen.mark(ssrc, index); // so that it is a replay if it comes back
        cipher.seal(context.rtp.key, context.rtp.iv(ssrc, index), out.array(), RTP_HEADER, length - RTP_HEADER);
        out.position(length + Gcm.TAG_OCTETS).put(context.mki);
        if (carriesRoc(context.rocEvery, (char) index)) out.putInt(roc);
        return out.flip();
    }

    private ByteBuffer protectRtcp(Context context, ByteBuffer packet) {
        if (context.nextRtcp == Context.UNUSED) context.nextRtcp = ledger.fresh();
        int index = (int) context.nextRtcp++ & ~ENCRYPTED;
        ledger.onUsed(index);
        int ssrc = packet.getInt(packet.position() + RTCP_SSRC_AT);
        context.rtcpSeen.mark(ssrc, index);
        int length = packet.remaining() - RTCP_HEADER;
        layOutRtcp(packet, ENCRYPTED | index, length, out);
        cipher.seal(context.rtcp.key, context.rtcp.iv(ssrc, index), out.array(), RTCP_HEADER + WORD, length);
        out.position(RTCP_HEADER + WORD + length + Gcm.TAG_OCTETS)
                .putInt(ENCRYPTED | index)
                .put(context.mki);
        return closeGap(out.flip());
    }

    /** The index word follows the tag on the wire, but the header in the associated data (9.2). */
    private static void layOutRtcp(ByteBuffer packet, int word, int length, ByteBuffer into) {
        int start = packet.position();
        into.clear()
                .putLong(0, packet.getLong(start))
                .putInt(RTCP_HEADER, word)
                .put(RTCP_HEADER + WORD, packet, start + RTCP_HEADER, length);
    }

    private static ByteBuffer closeGap(ByteBuffer laidOut) {
        return laidOut.putLong(WORD, laidOut.getLong(0)).position(WORD);
    }

    /** The caller has found the context by the MKI, which begins at {@code mkiAt}. */
    @Nullable
    ByteBuffer open(Stream stream, Context context, ByteBuffer datagram, int mkiAt) {
        if (datagram.remaining() > MAX_OCTETS) return unauthentic();
        return stream == Stream.SPEECH ? openRtp(context, datagram, mkiAt) : openRtcp(context, datagram, mkiAt);
    }

    private @Nullable ByteBuffer openRtp(Context context, ByteBuffer datagram, int mkiAt) {
        int start = datagram.position();
        int clear = mkiAt - Gcm.TAG_OCTETS - start;
        if (clear < RTP_HEADER) return unauthentic();
        int header = RTP_HEADER + WORD * (datagram.get(start) & 0x0F);
        if ((datagram.get(start) & 0x10) != 0)
            header += header + WORD > clear ? WORD : WORD + WORD * datagram.getChar(start + header + 2);
        if (header > clear) return unauthentic();

        int ssrc = datagram.getInt(start + RTP_SSRC_AT);
        char sequence = datagram.getChar(start + SEQUENCE_AT);
        boolean stated = carriesRoc(context.rocEvery, sequence);
        long highest = context.rtpSeen.highest(ssrc);
        long index = stated
                ? Integer.toUnsignedLong(datagram.getInt(datagram.limit() - WORD)) << 16 | sequence
                : nearest(highest, sequence);
        if (!context.rtpSeen.isFresh(ssrc, index)) return replayed();
        if (!decryptRtp(context, datagram, index, header, clear)) {
            // A talker who is given another SSRC within a call may go on counting.
            if (stated || highest != Windows.UNKNOWN) return unauthentic();
            index = nearest(context.rtpSeen.latest(), sequence);
            if (index == sequence || !decryptRtp(context, datagram, index, header, clear)) return unauthentic();
        }
        context.rtpSeen.mark(ssrc, index);
        return in.limit(clear);
    }

    private boolean decryptRtp(Context context, ByteBuffer datagram, long index, int header, int clear) {
        in.clear().put(0, datagram, datagram.position(), clear + Gcm.TAG_OCTETS);
        return cipher.open(
                context.rtp.key, context.rtp.iv(in.getInt(RTP_SSRC_AT), index), in.array(), header, clear - header);
    }

    /** RFC 3711 3.3.1. */
    private static long nearest(long highest, char sequence) {
        long guess = highest + (short) (sequence - highest);
        return highest == Windows.UNKNOWN || guess < 0 ? sequence : guess;
    }

    private @Nullable ByteBuffer openRtcp(Context context, ByteBuffer datagram, int mkiAt) {
        int length = mkiAt - WORD - Gcm.TAG_OCTETS - RTCP_HEADER - datagram.position();
        if (length < 0) return unauthentic();
        int word = datagram.getInt(mkiAt - WORD);
        if ((word & ENCRYPTED) == 0) return unauthentic();
        int index = word & ~ENCRYPTED;
        int ssrc = datagram.getInt(datagram.position() + RTCP_SSRC_AT);
        if (!context.rtcpSeen.isFresh(ssrc, index)) return replayed();
        layOutRtcp(datagram, word, length + Gcm.TAG_OCTETS, in);
        if (!cipher.open(context.rtcp.key, context.rtcp.iv(ssrc, index), in.array(), RTCP_HEADER + WORD, length))
            return unauthentic();
        context.rtcpSeen.mark(ssrc, index);
        return closeGap(in.limit(RTCP_HEADER + WORD + length));
    }

    /** For a context whose MKI is its key's ID. */
    @Nullable
    ByteBuffer openUnder(int keyId, Stream stream, Context context, ByteBuffer datagram) {
        int end = endOfMki(stream, datagram, context.rocEvery);
        return endsIn(datagram, end, keyId) ? open(stream, context, datagram, end - WORD) : unauthentic();
    }

    private @Nullable ByteBuffer unauthentic() {
        tally.count(Tally.Of.UNAUTHENTIC_MEDIA);
        return null;
    }

    private @Nullable ByteBuffer replayed() {
        tally.count(Tally.Of.REPLAYED_MEDIA);
        return null;
    }
}
