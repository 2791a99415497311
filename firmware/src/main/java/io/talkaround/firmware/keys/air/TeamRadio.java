package io.talkaround.firmware.keys.air;

import io.talkaround.firmware.cli.FileTrouble;
import io.talkaround.firmware.keys.lab.TeamKeys;
import io.talkaround.firmware.keys.ring.KeyRing;
import io.talkaround.firmware.link.Attachment;
import io.talkaround.firmware.link.TeamLink;
import io.talkaround.firmware.link.Traffic;
import io.talkaround.firmware.state.Disk;
import io.talkaround.firmware.thread.EventLoop;
import io.talkaround.firmware.thread.Worker;
import io.talkaround.protocol.offnetwork.spread.Changeover;
import io.talkaround.protocol.offnetwork.spread.Parcel;
import io.talkaround.protocol.offnetwork.spread.Spreader;
import io.talkaround.protocol.security.keys.HeldKeys;
import io.talkaround.protocol.time.Timers;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/** A radio's part in its team. For the core thread; files and signatures go to the worker. */
public final class TeamRadio implements Spreader.Radio {
    /** A radio whose state directory lacks this is in no team. */
    public static final String FILE = "team";

    /**
     * What it needs of the rest of the radio.
     *
     * @param event sends the MMI event of that name, with those members
     * @param fault for any thread
     */
    public record Core(
            KeyRing ring,
            Timers timers,
            RandomGenerator random,
            EventLoop loop,
            Worker worker,
            Traffic traffic,
            BooleanSupplier isBusy,
            BiConsumer<String, Map<String, ?>> event,
            Consumer<String> fault) {}

    private interface Job {
        void run() throws IOException;
    }

    private static final Duration INSTALL_ENDS_WITHIN = Duration.ofSeconds(10);

    private final Core core;
    private final TeamFiles files;
    private final Spreader spreader;
    private final TeamLink link;
    private TeamFiles.Membership team;
    private long installEndsByNs = Timers.NEVER;
    private boolean looking;
    private boolean toldToWipe;
    private boolean wipedByUser;

    /** A radio that is only starting is in no conversation, so keys that wait for it count at once. */
    public TeamRadio(Disk disk, Core core) throws IOException {
        this.core = core;
        files = new TeamFiles(disk);
        team = files.membership();
        spreader = new Spreader(this, core.timers, core.random, team.signer().bytes());
        link = new TeamLink(team.signer().bytes(), core.loop, core.traffic, spreader::onDatagram);
        core.ring.onWipe(this::onWipe);
        byte[] keys = files.keys();
        if (keys != null) take(keys, false);
    }

    /** Once the timers run. */
    public void start() {
        look(true);
    }

    /** Null while there is no direct link. */
    public void onLink(@Nullable Attachment attachment) {
        try {
            link.attach(attachment);
        } catch (IOException trouble) {
            core.fault.accept("Team bundles cannot go over the air. " + trouble.getMessage());
        }
    }

    /** The loader asks for a restart, perhaps because it has installed a team bundle. */
    public void onRestartAsked() {
        if (!looking) look(false);
    }

    /** A restart would cut the change of keys short, and leave the neighbours without the bundle. */
    public boolean holdsRestart() {
        boolean installing = installEndsByNs != Timers.NEVER && core.timers.nowNs() < installEndsByNs;
        return looking || installing || spreader.isChangingKeys();
    }

    public Map<String, Object> status() {
        return new TreeMap<>(Map.of(
                "version", team.version(),
                "offers", spreader.offered(),
                "fetches", spreader.fetched(),
                "changing-keys", spreader.isChangingKeys()));
    }

    public Map<String, Long> counters() {
        return spreader.counters();
    }

    private void look(boolean first) {
        TeamFiles.Membership known = team;
        looking = core.worker.submit(() -> {
            attempt("The team's files cannot be read", () -> read(known, first));
            core.loop.postSurely(() -> looking = false);
        });
    }

    /** On the worker. The loader writes the membership last, so the other files are at least as new. */
    private void read(TeamFiles.Membership known, boolean first) throws IOException {
        TeamFiles.Membership now = files.membership();
        if (!now.signer().equals(known.signer())) return;
        if (now.equals(known) && !first) {
            if (files.keys() != null) core.loop.postSurely(this::awaitInstall);
            return;
        }
        byte[] keys = now.equals(known) ? null : files.keys();
        Parcel parcel = storedParcel(now);
        core.loop.postSurely(() -> {
            team = now;
            installEndsByNs = Timers.NEVER;
            spreader.hold(now.version(), parcel);
            if (keys != null && !wipedByUser) take(keys, true);
        });
    }

    /** The loader may ask for the restart before an install from a stick has ended. It asks again. */
    private void awaitInstall() {
        installEndsByNs = Math.min(installEndsByNs, core.timers.nowNs() + INSTALL_ENDS_WITHIN.toNanos());
    }

    private @Nullable Parcel storedParcel(TeamFiles.Membership of) {
        try {
            Parcel parcel = files.parcel(of);
            // The loader has not taken it, perhaps for want of room, and no neighbour will send it again.
            if (parcel != null && parcel.head().version() > of.version()) files.keep(parcel);
            return parcel;
        } catch (IOException trouble) {
            core.fault.accept("The team bundle cannot be passed on: " + FileTrouble.cause(trouble) + ".");
            return null;
        }
    }

    private void take(byte[] content, boolean inSteps) {
        KeyRing ring = core.ring;
        HeldKeys before = ring.held(), after;
        try {
            after = TeamKeys.addTo(ring.stored(), content);
        } catch (IOException trouble) {
            core.fault.accept(
                    "The team's new keys cannot be used: " + trouble.getMessage() + ". Install the bundle again.");
            return;
        }
        Runnable drop = () -> attempt("The team's keys cannot be tidied away", () -> files.dropKeys(content));
        if (after.domain() == null) {
            toldToWipe = true;
            ring.wipe(() -> {
                core.worker.submit(drop);
                core.event.accept("keys-wiped", Map.of());
            });
            toldToWipe = false;
            core.fault.accept("This radio has been shut out of its team, and has wiped its keys.");
        } else if (inSteps && before.domain() != null) {
            KeyBridge bridge = new KeyBridge(before, after);
            ring.replace(after, bridge.at(Changeover.Step.READY), drop);
            spreader.changeKeys(step -> onStep(bridge, step));
        } else {
            ring.replace(after, null, drop);
        }
    }

    private void onStep(KeyBridge bridge, Changeover.Step step) {
        if (core.ring.stored().domain() == null) return; // wiped meanwhile
        core.ring.useMeanwhile(bridge.at(step));
        tell(
                step.name().toLowerCase(Locale.ROOT),
                team.version(),
                switch (step) {
                    case READY -> "is installed. Its keys wait for the radios nearby.";
                    case SWITCHED -> "is in use.";
                    case DONE -> "alone counts now.";
                });
    }

    private void onWipe() {
        if (toldToWipe) return;
        wipedByUser = true;
        onWorker("The radio's own team key is not erased", files::dropSecrets);
    }

    @Override
    public void send(ByteBuffer datagram) {
        link.send(datagram);
    }

    @Override
    public boolean isBusy() {
        return core.isBusy.getAsBoolean();
    }

    @Override
    public void verify(Parcel.Head head, Consumer<Boolean> genuine) {
        TeamFiles.Membership of = team;
        core.worker.submit(() -> {
            boolean signed = of.hasSigned(head);
            core.loop.post(() -> genuine.accept(signed));
        });
    }

    @Override
    public void onReceived(Parcel parcel) {
        onWorker("The team bundle that has come over the air cannot be stored", () -> files.keep(parcel));
        tell("received", parcel.head().version(), "has come over the air.");
    }

    private void tell(String step, long version, String what) {
        core.event.accept(
                "team-bundle",
                new TreeMap<>(
                        Map.of("step", step, "version", version, "message", "Team bundle " + version + " " + what)));
    }

    private void onWorker(String failure, Job job) {
        if (!core.worker.submit(() -> attempt(failure, job))) core.fault.accept(failure + ": the radio is overloaded.");
    }

    private void attempt(String failure, Job job) {
        try {
            job.run();
        } catch (IOException trouble) {
            core.fault.accept(failure + ": " + FileTrouble.cause(trouble) + ".");
        }
    }
}
