package io.talkaround.protocol.security.srtp;

import static java.util.Objects.requireNonNull;

import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.common.Octets;
import io.talkaround.protocol.common.Refusal;
import io.talkaround.protocol.config.Group;
import io.talkaround.protocol.host.Host;
import io.talkaround.protocol.host.Tally;
import io.talkaround.protocol.security.keys.HeldKeys;
import io.talkaround.protocol.security.keys.KeyHolder;
import io.talkaround.protocol.security.keys.Outcome;
import io.talkaround.protocol.security.keys.Purpose;
import io.talkaround.protocol.security.keys.TrafficKey;
import io.talkaround.protocol.time.Throttle;
import io.talkaround.protocol.time.Timers;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Gives each of a radio's calls its protection. Nothing that is to be protected ever goes, or is taken, in clear. */
public final class Security {
    /** A private call's protection, and the I_MESSAGE for the offer. */
    public record Offer(Protection protection, Octets keyMessage) {}

    private final Host host;
    private final @Nullable Vault vault;
    private final McpttId user;
    private final Timers timers;
    private final Tally tally;
    private final Consumer<String> fault;
    private final Map<McpttId, GroupProtection> groups = new HashMap<>();
    private final List<TalkerContexts> groupKeys = new ArrayList<>();
    private final ServerProtection server = new ServerProtection(this);

    // Anyone in range can name a new talker, or cause a complaint.
    private final Throttle derivations = new Throttle(TalkerContexts.MAX_TALKERS, Duration.ofMillis(2));
    private final Throttle complaints = new Throttle(2, Duration.ofSeconds(30));
    private final Throttle warnings = new Throttle(1, Duration.ofSeconds(5));

    /** Those that have not been released. */
    private final Deque<PrivateProtection> privateKeys = new ArrayDeque<>();

    private @Nullable Transform transform;

    /** Without a {@code vault} there are no keys, and protected calls are refused. */
    public Security(
            Host host, @Nullable Vault vault, McpttId user, Timers timers, Tally tally, Consumer<String> fault) {
        this.host = host;
        this.vault = vault;
        this.user = user;
        this.timers = timers;
        this.tally = tally;
        this.fault = fault;
    }

    /** Allocates nothing after the first time: every press on-network comes here. */
    public Protection of(Group group) {
        if (!group.srtp()) return Protection.NONE;
        GroupProtection known = groups.get(group.id());
        return known != null ? known : groups.computeIfAbsent(group.id(), id -> new GroupProtection(this, group));
    }

    /** On-network the same key protects speech alone. */
    public Protection withServer(Protection direct) {
        return direct.isOn() ? server.beside(direct) : direct;
    }

    /** Whether a group's call that another offers can be joined. If not, the user is told why. */
    public boolean admits(Group group, boolean offersSrtp) {
        try {
            if (offersSrtp && !group.srtp())
                throw new Refusal("It is protected, and this codeplug has the group in clear.");
            of(group).require();
            return true;
        } catch (Refusal refusal) {
            onRefused("A call in group " + group.name(), refusal.getMessage());
            return false;
        }
    }

    /** It lets nothing in or out. */
    public Protection keyless() {
        return new PrivateProtection(this);
    }

    /** Refuses unless the user has the identity keys that a protected private call needs. */
    public void requireIdentity() throws Refusal {
        held().identityAt(user.toString(), utcSeconds());
    }

    /** Refuses unless the radio has the CSK that any protected call needs on-network. */
    public void requireServerKey() throws Refusal {
        if (serverKey() == null) throw new Refusal(ServerProtection.NO_KEY);
    }

    /** Makes the PCK of a new call (TS 33.180 7.2.2). Call {@link #requireIdentity} first. */
    public void offerPck(McpttId callee, Outcome<Offer> outcome) {
        KeyHolder keys = vault().keys();
        TrafficKey pck = keys.newKey(Purpose.PCK);
        keys.seal(
                pck,
                callee.toString(),
                Outcome.of(message -> outcome.done(new Offer(ofPck(pck, true), message)), outcome::refused));
    }

    /** Opens the caller's I_MESSAGE. What can be told at once is thrown. */
    public void takePck(McpttId caller, Optional<Octets> keyMessage, Outcome<Protection> outcome) throws Refusal {
        Octets message = keyMessage.orElseThrow(
                () -> new Refusal("It comes without a key. Set [private] protection in the caller's codeplug."));
        requireIdentity();
        vault().keys()
                .open(
                        message,
                        Purpose.PCK,
                        caller.toString(),
                        Outcome.of(opened -> outcome.done(ofPck(opened.key(), false)), outcome::refused));
    }

    private Protection ofPck(TrafficKey pck, boolean caller) {
        PrivateProtection protection = new PrivateProtection(this);
        protection.use(pck, caller);
        privateKeys.add(protection);
        return protection;
    }

    /** A private call is over, or has come to nothing. */
    public void release(Protection protection) {
        if (protection instanceof PrivateProtection keyed && privateKeys.remove(keyed)) keyed.erase();
    }

    /** Lets go of all that was derived from keys which the radio no longer holds. */
    public void onKeysChanged() {
        HeldKeys held = held();
        groupKeys.removeIf(
                known -> held.groups().values().stream().flatMap(List::stream).noneMatch(known::isOf));
        groups.values().forEach(GroupProtection::follow);
        server.onKeysChanged();
        if (held.domain() == null) List.copyOf(privateKeys).forEach(this::release);
    }

    /** Runs the code once, so that loading it does not delay the first call. */
    public void rehearse() {
        Context context = Context.ofTalker(TrafficKey.create(Purpose.GMK, host.random()), 0);
        for (Protection.Stream stream : Protection.Stream.values())
            transform().protect(stream, context, ByteBuffer.allocate(32));
    }

    /** Tells the user of a call that another has made in vain, but not so often that it could be used to annoy. */
    public void onRefused(String call, String why) {
        if (mayComplain()) fault(call + " is refused. " + why);
    }

    // ---- For the protections

    /** Keys are records, and to compare them by value at each packet would be slow. */
    @SuppressWarnings("ReferenceEquality")
    static boolean isSame(Object one, @Nullable Object other) {
        return one == other;
    }

    HeldKeys held() {
        return vault == null ? HeldKeys.NONE : vault().keys().held();
    }

    @Nullable
    TrafficKey serverKey() {
        return vault == null ? null : vault().keys().serverKey();
    }

    private Vault vault() {
        return requireNonNull(vault, "a radio that has keys has a vault");
    }

    long utcSeconds() {
        return host.utcSeconds().getAsLong();
    }

    long nowNs() {
        return timers.nowNs();
    }

    Transform transform() {
        if (transform == null) transform = new Transform(vault().cipher(), vault().indices(), tally);
        return transform;
    }

    TalkerContexts talkersOf(TrafficKey gmk) {
        for (TalkerContexts known : groupKeys) {
            if (known.isOf(gmk)) return known;
        }
        groupKeys.add(new TalkerContexts(gmk, user));
        return groupKeys.get(groupKeys.size() - 1);
    }

    boolean mayDerive() {
        if (derivations.admits(timers.nowNs())) return true;
        tally.count(Tally.Of.OVER_LIMIT);
        return false;
    }

    boolean mayComplain() {
        return complaints.admits(timers.nowNs());
    }

    void fault(String message) {
        fault.accept(message);
    }

    @Nullable
    ByteBuffer unauthentic() {
        tally.count(Tally.Of.UNAUTHENTIC_MEDIA);
        return null;
    }

    @Nullable
    ByteBuffer unsent(String why) {
        tally.count(Tally.Of.UNKEYED_MEDIA);
        if (warnings.admits(timers.nowNs())) fault("Nothing is being sent. " + why);
        return null;
    }
}
