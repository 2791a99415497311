package io.talkaround.hil.sim;

import io.talkaround.protocol.common.Refusal;
import io.talkaround.protocol.config.Timing;
import io.talkaround.protocol.offnetwork.spread.Changeover;
import io.talkaround.protocol.offnetwork.spread.Parcel;
import io.talkaround.protocol.offnetwork.spread.Spreader;
import io.talkaround.protocol.time.Timers;
import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.BiPredicate;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A team that passes a bundle on, in virtual time. The machines are the product's. The link loses each datagram for each
 * receiver on its own, and the loader is two delays: one to install, and one to restart.
 */
public final class RekeyedTeam {
    private static final Duration LINK = Duration.ofMillis(5), VERIFY = Duration.ofMillis(100);
    private static final Duration INSTALL = Duration.ofSeconds(3), RESTART = Duration.ofSeconds(5);

    final List<Member> members = new ArrayList<>();
    final Timers timers = new Timers(Timing.DEFAULTS);
    final KeyPair key;
    /** Every datagram that a member has sent. */
    final List<byte[]> sent = new ArrayList<>();

    BiPredicate<Integer, Integer> inRange = (one, other) -> true;
    boolean talking;
    int signatureChecks;
    private final SplittableRandom random;
    private final double loss;
    private boolean wasSplit;

    final class Member implements Spreader.Radio {
        final int number = members.size();
        /** Its own, so that a restart ends all that was running. */
        private Timers clock = new Timers(Timing.DEFAULTS);

        long installed = 1;

        @Nullable
        Parcel parcel;

        /** Null while it has only the first keys. */
        Changeover.@Nullable Step step;

        /** Null while it restarts. */
        @Nullable
        Spreader spreader;

        private void start() {
            clock.setTime(timers.nowNs());
            spreader = new Spreader(this, clock, random.split(), key.getPublic().getEncoded());
            spreader.hold(installed, parcel);
        }

        void install(Parcel given) {
            parcel = given;
            installed = given.head().version();
            if (spreader == null) return;
            spreader.hold(installed, given);
            spreader.changeKeys(this::onStep);
        }

        private void onStep(Changeover.Step next) {
            step = next;
            wasSplit |= (count(null) > 0 && count(Changeover.Step.SWITCHED) > 0)
                    || (count(Changeover.Step.READY) > 0 && count(Changeover.Step.DONE) > 0);
            if (next != Changeover.Step.DONE) return;
            spreader = null;
            clock = new Timers(Timing.DEFAULTS);
            after(RESTART, this::start);
        }

        @Override
        public void send(ByteBuffer datagram) {
            byte[] copy = new byte[datagram.remaining()];
            datagram.get(copy);
            sent.add(copy);
            transmit(number, copy);
        }

        @Override
        public boolean isBusy() {
            return talking;
        }

        @Override
        public void verify(Parcel.Head head, Consumer<Boolean> genuine) {
            signatureChecks++;
            after(VERIFY, () -> genuine.accept(head.isSignedBy(key.getPublic())));
        }

        @Override
        public void onReceived(Parcel received) {
            after(INSTALL, () -> install(received));
        }
    }

    public RekeyedTeam(int radios, double loss, long seed) {
        this.loss = loss;
        random = new SplittableRandom(seed);
        key = newKey();
        for (int i = 0; i < radios; i++) {
            members.add(new Member());
            members.get(i).start();
        }
        runFor(Duration.ofSeconds(100 + random.nextInt(100)));
        sent.clear();
    }

    static KeyPair newKey() {
        try {
            return KeyPairGenerator.getInstance("Ed25519").generateKeyPair();
        } catch (GeneralSecurityException impossible) {
            throw new IllegalStateException(impossible);
        }
    }

    /** Gives the first radio a bundle, and returns the time until every radio has revoked its old keys. */
    public Duration rekey(int octets) {
        members.get(0).install(parcel(2, octets, key));
        return runUntil(() -> count(Changeover.Step.DONE) == members.size());
    }

    /** Whether at any moment a radio talked under keys that another could not hear. */
    public boolean wasSplit() {
        return wasSplit;
    }

    public long octetsSent() {
        return sent.stream().mapToLong(datagram -> datagram.length).sum();
    }

    Parcel parcel(long version, int octets, KeyPair signer) {
        byte[] content = new byte[octets];
        random.nextBytes(content);
        try {
            return Parcel.sign(version, content, signer.getPrivate());
        } catch (Refusal tooLarge) {
            throw new IllegalArgumentException(tooLarge);
        }
    }

    long count(Changeover.@Nullable Step step) {
        return members.stream().filter(member -> member.step == step).count();
    }

    /** {@code from} is a member's number, or any other for a stranger. */
    void transmit(int from, byte[] datagram) {
        after(LINK, () -> {
            for (Member to : members) {
                if (to.number != from
                        && to.spreader != null
                        && inRange.test(from, to.number)
                        && random.nextDouble() >= loss) to.spreader.onDatagram(ByteBuffer.wrap(datagram), from);
            }
        });
    }

    void after(Duration delay, Runnable job) {
        timers.timer("", delay, job).start();
    }

    void runFor(Duration time) {
        long endNs = timers.nowNs() + time.toNanos();
        after(time, () -> {});
        runUntil(() -> timers.nowNs() >= endNs);
    }

    /** Gives up after an hour. */
    Duration runUntil(BooleanSupplier done) {
        long startNs = timers.nowNs();
        while (!done.getAsBoolean()
                && timers.nowNs() - startNs < Duration.ofHours(1).toNanos()) {
            long nextNs = timers.nextDeadlineNs();
            for (Member member : members) nextNs = Math.min(nextNs, member.clock.nextDeadlineNs());
            timers.setTime(nextNs);
            for (Member member : members) member.clock.setTime(nextNs);
            timers.runExpired();
            for (Member member : members) member.clock.runExpired();
        }
        return Duration.ofNanos(timers.nowNs() - startNs);
    }
}
