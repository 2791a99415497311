package io.talkaround.hil.virtual;

import io.talkaround.firmware.keys.ring.SystemCipher;
import io.talkaround.protocol.client.Client;
import io.talkaround.protocol.common.IpLiteral;
import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.common.Octets;
import io.talkaround.protocol.config.Group;
import io.talkaround.protocol.config.PresenceRules;
import io.talkaround.protocol.config.Profile;
import io.talkaround.protocol.host.Notice;
import io.talkaround.protocol.offnetwork.presence.Standing;
import io.talkaround.protocol.security.keys.HeldKeys;
import io.talkaround.protocol.security.keys.IMessage;
import io.talkaround.protocol.security.keys.KeyHolder;
import io.talkaround.protocol.security.keys.Outcome;
import io.talkaround.protocol.security.keys.Purpose;
import io.talkaround.protocol.security.keys.TrafficKey;
import io.talkaround.protocol.security.srtp.IndexLedger;
import io.talkaround.protocol.security.srtp.Vault;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/** Radios that all hear each other at once, in virtual time, for trials of presence. */
public final class Crowd {
    public record Sent(long atNs, Member by, Datagram datagram) {}

    /** All that has gone out, oldest first. */
    public final List<Sent> sent = new ArrayList<>();

    private final List<Member> members = new ArrayList<>();
    private final Queue<Sent> inTheAir = new ArrayDeque<>();
    private final SplittableRandom random = new SplittableRandom(1);
    private final SystemCipher cipher = new SystemCipher();
    private final HeldKeys keys;
    private final long startUtc;
    private double loss;
    private long nowNs;

    /** Every radio holds those keys. */
    public Crowd(HeldKeys keys, long startUtc) {
        this.keys = keys;
        this.startUtc = startUtc;
    }

    /** One radio. */
    public final class Member implements VirtualRadio.Surroundings {
        /** Each notice, as its event and its user or text. */
        public final List<String> told = new ArrayList<>();

        public final VirtualRadio radio;
        public Standing standing = Standing.UNKNOWN;
        public boolean inRange = true;
        public long clockErrorSeconds;

        private Member(Profile profile) {
            int number = members.size() + 1;
            radio = new VirtualRadio(
                    profile,
                    random.nextInt(),
                    IpLiteral.parse("127.0." + number / 250 + "." + (1 + number % 250))
                            .orElseThrow(),
                    random.split(),
                    new Vault(new GroupKeys(keys), cipher, new Indices(random.nextInt(1 << 29))),
                    this);
        }

        public Client client() {
            return radio.client();
        }

        public void hear(Datagram datagram) {
            radio.receive(datagram);
        }

        @Override
        public long utcSeconds() {
            return startUtc + clockErrorSeconds + nowNs / 1_000_000_000;
        }

        @Override
        public void onSent(Datagram datagram) {
            sent.add(new Sent(nowNs, this, datagram));
            if (inRange) inTheAir.add(sent.get(sent.size() - 1));
        }

        @Override
        public void onNotice(Notice notice) {
            Object about = notice.user() == null ? notice.text() : notice.user();
            told.add(notice.event() + (about == null ? "" : " " + about));
        }

        @Override
        public void onPlayed(int ssrc) {}
    }

    /** Switches a radio on. Without rules it has no presence. */
    public Member add(String id, List<Group> groups, @Nullable PresenceRules rules) {
        Member member = new Member(Profile.plain(McpttId.of(id), groups));
        members.add(member);
        member.client().setTime(nowNs);
        if (rules != null) member.radio.direct().startPresence(rules, () -> member.standing);
        return member;
    }

    /** The chance that one radio misses one datagram. */
    public void setLoss(double chance) {
        loss = chance;
    }

    public void run(Duration time) {
        long endNs = nowNs + time.toNanos();
        do {
            deliver();
            long nextNs = endNs;
            for (Member member : members)
                nextNs = Math.min(nextNs, member.client().nextDeadlineNs());
            nowNs = Math.max(nowNs, nextNs);
            for (Member member : members) {
                member.client().setTime(nowNs);
                member.client().runTimers();
            }
        } while (nowNs < endNs || !inTheAir.isEmpty());
    }

    private void deliver() {
        for (Sent next = inTheAir.poll(); next != null; next = inTheAir.poll()) {
            for (Member member : members) {
                if (member.inRange && !member.equals(next.by) && random.nextDouble() >= loss)
                    member.hear(next.datagram);
            }
        }
    }

    /** With the headers of Ethernet, IPv6 and UDP, in the busiest stretch of that length that begins after {@code from}. */
    public double peakKilobitsPerSecond(Duration from, Duration stretch) {
        long bits = 0, most = 0;
        List<Sent> counted =
                sent.stream().filter(each -> each.atNs >= from.toNanos()).toList();
        for (int first = 0, last = 0; last < counted.size(); last++) {
            bits += bitsOf(counted.get(last));
            while (counted.get(last).atNs - counted.get(first).atNs >= stretch.toNanos())
                bits -= bitsOf(counted.get(first++));
            most = Math.max(most, bits);
        }
        return (double) most / stretch.toMillis();
    }

    private static long bitsOf(Sent each) {
        return 8L * (14 + 40 + 8 + each.datagram.payload().remaining());
    }

    private record GroupKeys(HeldKeys held) implements KeyHolder {
        private static final String ONLY_GROUPS = "A crowd makes no protected private calls.";

        @Override
        public @Nullable TrafficKey serverKey() {
            return null;
        }

        @Override
        public TrafficKey newKey(Purpose purpose) {
            throw new UnsupportedOperationException(ONLY_GROUPS);
        }

        @Override
        public void seal(TrafficKey key, String responder, Outcome<Octets> outcome) {
            throw new UnsupportedOperationException(ONLY_GROUPS);
        }

        @Override
        public void open(Octets message, Purpose purpose, String initiator, Outcome<IMessage.Opened> outcome) {
            throw new UnsupportedOperationException(ONLY_GROUPS);
        }
    }

    private static final class Indices implements IndexLedger {
        private int used;

        Indices(int used) {
            this.used = used;
        }

        @Override
        public int fresh() {
            return ++used;
        }

        @Override
        public void onUsed(int number) {
            used = Math.max(used, number);
        }
    }
}
