package io.talkaround.firmware.keys.ring;

import io.talkaround.firmware.cli.FileTrouble;
import io.talkaround.firmware.state.Disk;
import io.talkaround.firmware.thread.EventLoop;
import io.talkaround.firmware.thread.Worker;
import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.common.Octets;
import io.talkaround.protocol.common.Refusal;
import io.talkaround.protocol.security.keys.Domain;
import io.talkaround.protocol.security.keys.HeldKeys;
import io.talkaround.protocol.security.keys.IMessage;
import io.talkaround.protocol.security.keys.IdentityKeys;
import io.talkaround.protocol.security.keys.KeyCheck;
import io.talkaround.protocol.security.keys.KeyHolder;
import io.talkaround.protocol.security.keys.Outcome;
import io.talkaround.protocol.security.keys.Purpose;
import io.talkaround.protocol.security.keys.TrafficKey;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** Every key and token of a running radio. For the core thread; what is slow goes to the worker. */
public final class KeyRing implements KeyHolder {
    private final String user;
    private final @Nullable KeyStore store;
    private final Worker worker;
    private final EventLoop loop;
    private final LongSupplier utcSeconds;
    private final Consumer<String> fault;
    private final List<Runnable> changeListeners = new ArrayList<>();
    private final List<Runnable> wipeListeners = new ArrayList<>();
    private final OpenedMessages replays;
    private final Arithmetic arithmetic;
    private HeldKeys held = HeldKeys.NONE;
    private @Nullable HeldKeys meanwhile;
    private @Nullable TrafficKey serverKey;
    private @Nullable String accessToken;

    /** Reads what is stored. With no disk, keys last until power-off. Any thread may call {@code fault}. */
    public KeyRing(
            McpttId user,
            @Nullable Disk disk,
            Worker worker,
            EventLoop loop,
            LongSupplier utcSeconds,
            Consumer<String> fault) {
        this.user = user.toString();
        this.store = disk == null ? null : new KeyStore(disk);
        this.worker = worker;
        this.loop = loop;
        this.utcSeconds = utcSeconds;
        this.fault = fault;
        arithmetic = new Arithmetic(worker, loop);
        replays = new OpenedMessages(disk, worker, fault);
        try {
            if (store != null) held = store.load(fault);
        } catch (IOException trouble) {
            fault.accept("The stored keys cannot be read: " + FileTrouble.cause(trouble) + ".");
        }
    }

    @Override
    public HeldKeys held() {
        return meanwhile != null ? meanwhile : held;
    }

    /** What a restart would find. It differs from {@link #held} only during a change of keys. */
    public HeldKeys stored() {
        return held;
    }

    /**
     * Stores these keys, and leaves no copy of the earlier ones. Calls use {@code forNow}, if given, until
     * {@link #useMeanwhile} says otherwise. {@code stored} runs on the worker once the disk has them.
     */
    public void replace(HeldKeys keys, @Nullable HeldKeys forNow, Runnable stored) {
        held = keys;
        boolean taken = worker.submit(() -> {
            try {
                if (store != null) store.replace(keys);
                stored.run();
            } catch (IOException trouble) {
                fault.accept(notStored(FileTrouble.cause(trouble)));
            }
        });
        if (!taken) fault.accept(notStored("the radio is overloaded"));
        useMeanwhile(forNow);
    }

    /** With null, calls use the stored keys again. */
    public void useMeanwhile(@Nullable HeldKeys keys) {
        meanwhile = keys;
        tell(changeListeners);
    }

    /** This user's key set for the present period; the refusal says why there is none. */
    public IdentityKeys identity() throws Refusal {
        return held().identityAt(user, utcSeconds.getAsLong());
    }

    /** Validates the certificate and each set that is not held yet, and then keeps them all, or none. */
    public void install(Domain domain, List<IdentityKeys> sets, Outcome<HeldKeys> outcome) {
        boolean same = held.isOf(domain);
        Domain issuer = held.recognise(domain);
        List<IdentityKeys> fresh = sets.stream()
                .filter(set -> !same || !held.identities().contains(set))
                .toList();
        Arithmetic.Work<Domain> check = () -> {
            if (!same) KeyCheck.certificate(issuer);
            return issuer;
        };
        validate(check, fresh, 0, outcome);
    }

    /** One set to a job. */
    private void validate(Arithmetic.Work<Domain> check, List<IdentityKeys> sets, int next, Outcome<HeldKeys> outcome) {
        Consumer<Domain> passed = domain -> {
            if (next < sets.size()) {
                validate(() -> KeyCheck.keySet(domain, sets.get(next)), sets, next + 1, outcome);
            } else {
                keep(held.with(domain, sets));
                outcome.done(held);
            }
        };
        arithmetic.submit(Arithmetic.Lane.PROVISIONING, check, Outcome.of(passed, outcome::refused));
    }

    @Override
    public void seal(TrafficKey key, String responder, Outcome<Octets> outcome) {
        HeldKeys own = held();
        arithmetic.submit(
                Arithmetic.Lane.CALL,
                () -> IMessage.create(
                        own,
                        user,
                        responder,
                        key,
                        List.of(),
                        IMessage.Identities.HIDDEN,
                        utcSeconds.getAsLong(),
                        Entropy.SOURCE),
                outcome);
    }

    @Override
    public void open(Octets bytes, Purpose purpose, String initiator, Outcome<IMessage.Opened> outcome) {
        HeldKeys own = held();
        try {
            IMessage message = IMessage.parse(bytes);
            Arithmetic.Work<IMessage.Opened> work = () -> message.open(own, user, initiator, purpose);
            if (purpose == Purpose.GMK) {
                arithmetic.submit(Arithmetic.Lane.PROVISIONING, work, outcome);
            } else {
                replays.check(message, utcSeconds.getAsLong());
                arithmetic.submit(
                        Arithmetic.Lane.CALL,
                        work,
                        Outcome.of(opened -> admit(message, opened, outcome), outcome::refused));
            }
        } catch (Refusal refusal) {
            arithmetic.refuse(outcome, refusal.getMessage());
        }
    }

    private void admit(IMessage message, IMessage.Opened opened, Outcome<IMessage.Opened> outcome) {
        try {
            replays.admit(message, utcSeconds.getAsLong());
            outcome.done(opened);
        } catch (Refusal replayed) {
            outcome.refused(replayed.getMessage());
        }
    }

    public void addGroupKey(McpttId group, TrafficKey gmk) {
        keep(held.with(group, gmk));
    }

    /** It is never stored. */
    @Override
    public @Nullable TrafficKey serverKey() {
        return serverKey;
    }

    public void setServerKey(@Nullable TrafficKey csk) {
        serverKey = csk;
        tell(changeListeners);
    }

    /** It is never stored. */
    public @Nullable String accessToken() {
        return accessToken;
    }

    public void setAccessToken(@Nullable String token) {
        accessToken = token;
    }

    @Override
    public TrafficKey newKey(Purpose purpose) {
        return TrafficKey.create(purpose, Entropy.SOURCE);
    }

    /** Runs after each change of {@link #held} or {@link #serverKey}, a wipe included. */
    public void onChange(Runnable listener) {
        changeListeners.add(listener);
    }

    /** Runs when the ring has been emptied. What it gives the worker is done before the wipe is reported. */
    public void onWipe(Runnable listener) {
        wipeListeners.add(listener);
    }

    /** Forgets every key at once. {@code erased} runs on the core when the disk has none either. */
    public void wipe(Runnable erased) {
        arithmetic.wipe();
        held = HeldKeys.NONE;
        meanwhile = null;
        serverKey = null;
        accessToken = null;
        try {
            tell(wipeListeners);
            tell(changeListeners);
        } finally {
            if (!worker.submit(() -> erase(erased))) fault.accept(notErased("the radio is overloaded"));
        }
    }

    public List<Map<String, String>> status() {
        return KeyReport.of(held(), utcSeconds.getAsLong());
    }

    private void erase(Runnable erased) {
        try {
            if (store != null) store.erase();
            loop.post(erased);
        } catch (IOException trouble) {
            fault.accept(notErased(FileTrouble.cause(trouble)));
        }
    }

    private void keep(HeldKeys keys) {
        if (keys.equals(held)) return;
        held = keys;
        if (!worker.submit(() -> save(keys))) fault.accept(notStored("the radio is overloaded"));
        tell(changeListeners);
    }

    private void save(HeldKeys keys) {
        try {
            if (store != null) store.save(keys);
        } catch (IOException trouble) {
            fault.accept(notStored(FileTrouble.cause(trouble)));
        }
    }

    private static void tell(List<Runnable> listeners) {
        List.copyOf(listeners).forEach(Runnable::run);
    }

    private static String notStored(String cause) {
        return "The keys cannot be stored: " + cause + ". A restart would lose the newest.";
    }

    private static String notErased(String cause) {
        return "The stored keys are not erased: " + cause + ". Give 'keys wipe' again, or destroy the card.";
    }
}
