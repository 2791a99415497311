package io.talkaround.protocol.offnetwork.spread;

import io.talkaround.protocol.host.Tally;
import io.talkaround.protocol.time.Throttles;
import io.talkaround.protocol.time.Timers;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/** One radio's part in taking the newest team bundle to all: it offers what it has, and fetches what is newer. */
@SuppressWarnings("EnumOrdinal")
public final class Spreader {
    /** What the machine asks of the radio around it. */
    public interface Radio {
        /** To the whole team. */
        void send(ByteBuffer datagram);

        /** Whether a call needs the link. */
        boolean isBusy();

        /** Checks the team's signature elsewhere, and answers once. */
        void verify(Parcel.Head head, Consumer<Boolean> genuine);

        /** It is whole, signed and newer. Once it is installed, the radio says so by {@link Spreader#hold}. */
        void onReceived(Parcel parcel);
    }

    enum Count {
        SENT,
        /** Also another team's. */
        MALFORMED,
        FORGED,
        /** A block or a request of another version, or a block that has come before its hash. */
        IGNORED,
        OVER_LIMIT
    }

    /** How far the sender of an offer is with the keys of its parcel. By their ordinals on the air. */
    private enum Keys {
        INSTALLING,
        READY,
        SWITCHED
    }

    /** After this its loader must have refused the bundle, and nobody is to wait for the radio. */
    private static final Duration INSTALLS_WITHIN = Duration.ofSeconds(20);

    private final Radio radio;
    private final Channel channel;
    private final Trickle trickle;
    private final Changeover changeover;
    /** By the sender's address, so that a flood of forgeries uses up one allowance and not all. */
    private final Throttles signatures = new Throttles(16, 1, Duration.ofSeconds(4));

    private long installed;
    private long installsByNs = Long.MIN_VALUE;
    private @Nullable Serving serving;
    private @Nullable Fetching fetching;

    /** It is silent until {@link #hold}. {@code team} is the same for all of the team, such as its public key. */
    public Spreader(Radio radio, Timers timers, RandomGenerator random, byte[] team) {
        this.radio = radio;
        channel = new Channel(radio, timers, random, team);
        trickle = new Trickle(channel, this::offer, this::hasNews);
        changeover = new Changeover(channel);
    }

    /** The radio has this version installed, and perhaps a parcel to offer, whose signature is known to hold. */
    public void hold(long version, @Nullable Parcel parcel) {
        installed = version;
        if (parcel != null && parcel.head().version() > offered()) serve(parcel);
        if (fetching != null && fetching.parcel.head().version() <= newest()) stopFetching();
        trickle.reset();
    }

    /** Tells of each step, and of the first at once. */
    public void changeKeys(Consumer<Changeover.Step> onStep) {
        changeover.begin(serving == null ? 0 : serving.parcel.blocks(), onStep);
        trickle.reset();
    }

    public boolean isChangingKeys() {
        return changeover.step() != Changeover.Step.DONE;
    }

    /** The version of the parcel that the radio offers, or 0. */
    public long offered() {
        return serving == null ? 0 : serving.parcel.head().version();
    }

    /** The version that is on its way in, or 0. */
    public long fetched() {
        return fetching == null ? 0 : fetching.parcel.head().version();
    }

    public Map<String, Long> counters() {
        Map<String, Long> named = new LinkedHashMap<>();
        channel.counts.forEach((what, count) -> named.put("team-" + Tally.nameOf(what), count));
        return named;
    }

    /** {@code source} is any hash of the sender's address. */
    public void onDatagram(ByteBuffer datagram, int source) {
        Channel.Message message = channel.open(datagram);
        boolean wellFormed = message != null
                && switch (message.kind()) {
                    case HAVE -> onHave(message.version());
                    case OFFER -> onOffer(message.body(), source);
                    case WANT -> onWant(message.version(), message.body());
                    case BLOCK -> onBlock(message.version(), message.body());
                };
        if (!wellFormed) channel.count(Count.MALFORMED);
    }

    private boolean onHave(long version) {
        if (version < offered()) onNeighbourBehind();
        else if (version == newest() && serving == null) trickle.onConsistent();
        return true;
    }

    private boolean onOffer(ByteBuffer body, int source) {
        if (body.remaining() != 1 + Parcel.Head.OCTETS) return false;
        int theirs = body.get();
        Parcel.Head head = Parcel.Head.read(body);
        if (head == null) return false;
        if (fetching != null && head.equals(fetching.parcel.head())) {
            fetching.onOffer();
        } else if (isWanted(head)) {
            if (!signatures.admits(source, channel.timers.nowNs())) channel.count(Count.OVER_LIMIT);
            else radio.verify(head, genuine -> onVerified(head, genuine));
        } else if (serving != null && head.equals(serving.parcel.head())) {
            if (theirs == keys().ordinal()) trickle.onConsistent();
            if (theirs == Keys.INSTALLING.ordinal()) changeover.onNeighbourBehind();
            if (theirs == Keys.SWITCHED.ordinal()) changeover.onNeighbourSwitched();
        } else if (head.version() < offered()) {
            onNeighbourBehind();
        }
        return true;
    }

    /** A parcel whose holders have gone does not stand in the way of an earlier one that is at hand. */
    private boolean isWanted(Parcel.Head head) {
        return head.version() > newest() && (fetching == null || head.version() > fetched() || fetching.hasGivenUp());
    }

    private void onVerified(Parcel.Head head, boolean genuine) {
        if (!genuine) channel.count(Count.FORGED);
        if (!genuine || !isWanted(head)) return;
        stopFetching();
        fetching = new Fetching(channel, head);
        trickle.reset();
    }

    private boolean onWant(long version, ByteBuffer body) {
        if (body.remaining() < Integer.BYTES) return false;
        if (serving != null && version == offered()) {
            serving.onWant(body.getInt(), BitSet.valueOf(body));
            changeover.onNeighbourBehind();
        } else if (version != fetched()) {
            channel.count(Count.IGNORED);
        }
        return true;
    }

    private boolean onBlock(long version, ByteBuffer body) {
        if (body.remaining() != Integer.BYTES + Character.BYTES + Parcel.BLOCK) return false;
        int sender = body.getInt(), block = body.getChar();
        if (fetching != null && version == fetched()) {
            Parcel parcel = fetching.parcel;
            fetching.onBlock(sender, block, body);
            if (parcel.isWhole()) onWhole(parcel);
        } else if (serving != null && version == offered()) {
            serving.onBlock(block, body);
            changeover.onNeighbourBehind();
        } else {
            channel.count(Count.IGNORED);
        }
        return true;
    }

    private void onWhole(Parcel parcel) {
        stopFetching();
        serve(parcel);
        installsByNs = channel.timers.nowNs() + INSTALLS_WITHIN.toNanos();
        trickle.reset();
        radio.onReceived(parcel);
    }

    private void onNeighbourBehind() {
        trickle.reset();
        changeover.onNeighbourBehind();
    }

    private void offer() {
        if (serving == null) {
            channel.begin(Channel.Kind.HAVE, installed);
        } else {
            ByteBuffer body = channel.begin(Channel.Kind.OFFER, offered()).put((byte) keys().ordinal());
            serving.parcel.head().octets().writeTo(body);
        }
        channel.send();
    }

    private boolean hasNews() {
        return isChangingKeys() || keys() == Keys.INSTALLING;
    }

    private Keys keys() {
        if (offered() > installed) return channel.timers.nowNs() < installsByNs ? Keys.INSTALLING : Keys.READY;
        return changeover.step() == Changeover.Step.READY ? Keys.READY : Keys.SWITCHED;
    }

    private long newest() {
        return Math.max(installed, offered());
    }

    private void serve(Parcel parcel) {
        if (serving != null) serving.stop();
        serving = new Serving(channel, parcel);
        changeover.onNewParcel();
    }

    private void stopFetching() {
        if (fetching != null) fetching.stop();
        fetching = null;
    }
}
