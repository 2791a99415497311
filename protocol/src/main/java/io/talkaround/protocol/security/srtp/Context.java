package io.talkaround.protocol.security.srtp;

import io.talkaround.protocol.security.keys.Derivations;
import io.talkaround.protocol.security.keys.TrafficKey;
import java.nio.ByteBuffer;

/** The cryptographic context of one master key (RFC 3711 3.2). It has to last as long as that key is in use. */
final class Context {
    static final long UNUSED = -1;

    /** On-network each call has new SSRCs, and the floor control of all calls is under one key. */
    private static final int SSRCS_OF_A_TALKER = 16, SSRCS_OF_A_SERVER = 1024;

    final SessionKey rtp;
    final SessionKey rtcp;
    final byte[] mki;
    final int rocEvery;
    final Windows rtpSeen = new Windows(SSRCS_OF_A_TALKER);
    Windows rtcpSeen = new Windows(SSRCS_OF_A_TALKER);

    /** What this radio sends next, whatever the call and its SSRC. */
    long nextRtp = UNUSED;

    long nextRtcp = UNUSED;

    Context(SessionKey rtp, SessionKey rtcp, byte[] mki, int rocEvery) {
        this.rtp = rtp;
        this.rtcp = rtcp;
        this.mki = mki;
        this.rocEvery = rocEvery;
    }

    static Context ofMaster(byte[] key, byte[] salt, byte[] mki, int rocEvery) {
        return new Context(
                SessionKey.derive(Protection.Stream.SPEECH, key, salt),
                SessionKey.derive(Protection.Stream.FLOOR_CONTROL, key, salt),
                mki,
                rocEvery);
    }

    /** TS 33.180 7.4.2. */
    static Context ofTalker(TrafficKey gmk, int gukId) {
        return of(
                gmk,
                Derivations.CS_GROUP,
                gukId,
                ByteBuffer.allocate(8).putInt(gmk.id()).putInt(gukId).array());
    }

    /** 9.4.6. */
    static Context ofServer(TrafficKey csk) {
        Context context = ofSession(csk, Derivations.CS_FLOOR_CONTROL);
        context.rtcpSeen = new Windows(SSRCS_OF_A_SERVER);
        return context;
    }

    /** One direction of a private call (7.4.1). */
    static Context ofSession(TrafficKey key, int csId) {
        return of(key, csId, key.id(), ByteBuffer.allocate(4).putInt(key.id()).array());
    }

    private static Context of(TrafficKey key, int csId, int csbId, byte[] mki) {
        return ofMaster(
                Derivations.srtpMasterKey(key, csId, csbId),
                Derivations.srtpMasterSalt(key, csId, csbId),
                mki,
                key.rocEvery());
    }
}
