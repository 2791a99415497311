package io.talkaround.protocol.security.srtp;

import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.common.Refusal;
import io.talkaround.protocol.config.Group;
import io.talkaround.protocol.security.keys.Derivations;
import io.talkaround.protocol.security.keys.HeldKeys;
import io.talkaround.protocol.security.keys.TrafficKey;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A group's calls: each talker's key follows from the GMK and from the GUK-ID in the packet (TS 33.180 7.4.2). */
final class GroupProtection implements Protection {
    private static final int WORD = 4;

    private final Security security;
    private final Group group;
    private @Nullable HeldKeys followed;
    private List<TrafficKey> keys = List.of();

    /** Beside {@link #keys}. Each is derived when it is first needed. */
    private @Nullable TalkerContexts[] talkers = new TalkerContexts[0];

    /** What to talk under in that second. */
    private @Nullable TalkerContexts own;

    private long ownAt;
    private @Nullable McpttId expected;
    private @Nullable TalkerContexts expectedUnder;
    private int expectedGukId;

    GroupProtection(Security security, Group group) {
        this.security = security;
        this.group = group;
    }

    @Override
    public void require() throws Refusal {
        own();
    }

    private TalkerContexts own() throws Refusal {
        HeldKeys held = follow();
        long now = security.utcSeconds();
        if (own != null && now == ownAt && own.isInUse(security.nowNs())) return own;
        int chosen = inUse(keys.indexOf(held.activeGroupKey(group.id(), now)), now);
        TrafficKey gmk = keys.get(chosen);
        if (gmk.rocEvery() != 1) {
            throw new Refusal(
                    "The key for " + group.id()
                            + " comes with an SRTP policy that leaves the rollover counter out of packets. Get a key with the policy of TS 33.180 E.2.");
        }
        own = talkers(chosen);
        ownAt = now;
        return own;
    }

    /**
     * Off-network a new key reaches the radios one by one, and becomes active by clocks that differ. So a group that is
     * talking under an earlier key stays with it while that is active. A server gives everyone the key at once.
     */
    private int inUse(int newest, long utcSeconds) {
        if (security.serverKey() != null) return newest;
        for (int i = 0; i < newest; i++) {
            if (keys.get(i).isActive(utcSeconds) && talkers(i).isInUse(security.nowNs())) return i;
        }
        return newest;
    }

    HeldKeys follow() {
        HeldKeys held = security.held();
        if (Security.isSame(held, followed)) return held;
        followed = held;
        own = null;
        keys = held.groupKeys(group.id());
        talkers = new TalkerContexts[keys.size()];
        expectedUnder = null;
        return held;
    }

    private TalkerContexts talkers(int key) {
        TalkerContexts known = talkers[key];
        if (known == null) talkers[key] = known = security.talkersOf(keys.get(key));
        return known;
    }

    @Override
    public @Nullable ByteBuffer protect(Stream stream, ByteBuffer packet) {
        try {
            TalkerContexts under = own();
            if (stream == Stream.SPEECH) under.onUsed(security.nowNs());
            return security.transform().protect(stream, under.own(), packet);
        } catch (Refusal noKey) {
            return security.unsent(noKey.getMessage());
        }
    }

    @Override
    public void expect(McpttId talker) {
        if (!talker.equals(expected)) expectedUnder = null;
        expected = talker;
    }

    /** An expired key still opens, since radios out of coverage do not agree on the time. A revoked one does not. */
    @Override
    public @Nullable ByteBuffer open(Stream stream, ByteBuffer datagram) {
        follow();
        for (int i = keys.size() - 1; i >= 0; i--) {
            TrafficKey gmk = keys.get(i);
            if (gmk.status() == TrafficKey.Status.REVOKED) continue;
            int end = Transform.endOfMki(stream, datagram, gmk.rocEvery());
            if (Transform.endsIn(datagram, end - WORD, gmk.id()))
                return open(stream, talkers(i), datagram.getInt(end - WORD), datagram, end - 2 * WORD);
            if (expected != null && Transform.endsIn(datagram, end, gmk.id()))
                return open(stream, talkers(i), gukIdOf(expected, talkers(i)), datagram, end - WORD);
        }
        if (stream == Stream.SPEECH && security.mayComplain()) {
            security.fault(
                    "Speech in group " + group.name()
                            + " is not played: it is in clear, or under a key that this radio lacks. Check that all radios have the same key.");
        }
        return security.unauthentic();
    }

    private int gukIdOf(McpttId talker, TalkerContexts under) {
        if (!under.equals(expectedUnder)) expectedGukId = Derivations.gukId(under.gmk, talker.toString());
        expectedUnder = under;
        return expectedGukId;
    }

    private @Nullable ByteBuffer open(Stream stream, TalkerContexts under, int gukId, ByteBuffer datagram, int mkiAt) {
        Context known = under.find(gukId);
        if (known == null && !security.mayDerive()) return null;
        Context tried = known != null ? known : Context.ofTalker(under.gmk, gukId);
        ByteBuffer opened = security.transform().open(stream, tried, datagram, mkiAt);
        if (opened == null) return null;
        if (known == null) under.add(gukId, tried);
        if (stream == Stream.SPEECH) under.onUsed(security.nowNs());
        if (!under.equals(own)) own = null;
        return opened;
    }
}
