package io.talkaround.flash.boot;

import static java.util.Objects.requireNonNull;

import io.talkaround.flash.bundle.Image;
import io.talkaround.flash.bundle.Refused;
import io.talkaround.flash.slot.BootRecord;
import io.talkaround.flash.slot.Selector;
import io.talkaround.flash.slot.Slot;
import io.talkaround.flash.slot.Store;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Keeps a firmware running. It never gives up: with nothing to boot it waits to be flashed. */
public final class Loader {
    private static final Duration LOOK_EVERY = Duration.ofSeconds(2);
    private static final Duration RESTART_AFTER = Duration.ofSeconds(2);
    private static final Duration STOPS_WITHIN = Duration.ofSeconds(8);
    private static final String WAKE = "";

    /**
     * What is to be run.
     *
     * @param factory a build to run while no slot is fit, or null
     * @param options more options of {@code talkaround run}
     */
    public record Plan(Path root, Path mmi, @Nullable Path factory, List<String> options, Patience patience) {}

    private final Plan plan;
    private final Store store;
    private final Selector selector;
    private final Consumer<String> log;
    private final BlockingQueue<String> inbox = new ArrayBlockingQueue<>(256);
    private final Optional<NotifySocket> systemd =
            Optional.ofNullable(System.getenv("NOTIFY_SOCKET")).map(NotifySocket::new);
    private final Path notifications;
    private final Archives archives;
    private final Arrivals arrivals;
    private Postponement postponement;

    /** The {@link BootRecord#wanted} that the postponement is about. */
    private String postponed = "";

    /** A start that lacked a device is repeated as it was, so that waiting does not wear the card. */
    private Selector.@Nullable Decision uncounted;

    private boolean hasCrashed;
    private volatile boolean stopping;

    public Loader(Plan plan, Store store, Consumer<String> log) {
        this.plan = plan;
        this.store = store;
        this.log = log;
        selector = new Selector(store);
        postponement = new Postponement(plan.patience());
        archives = new Archives(plan.root());
        arrivals = new Arrivals(store, log, this::wake);
        notifications = Path.of(plan.mmi().toAbsolutePath() + ".notify");
    }

    /** From any thread: something may have been installed. */
    public void wake() {
        inbox.offer(WAKE);
    }

    /** From any thread: makes {@link #run} switch the radio off and return. */
    public void stop() {
        stopping = true;
        wake();
    }

    /** Returns once the radio has been switched off. */
    public void run() throws IOException, InterruptedException {
        Files.createDirectories(requireNonNull(notifications.getParent()));
        NotifySocket socket = NotifySocket.listeningAt(notifications);
        Thread listener = new Thread(
                () -> Stream.generate(socket::receive).flatMap(String::lines).forEach(inbox::offer), "notifications");
        listener.setDaemon(true);
        listener.start();
        // The loader is the service: it has to stay up for the serial port even when no radio does.
        systemd.ifPresent(manager -> manager.send("READY=1"));
        while (!stopping) {
            try {
                boot();
            } catch (IOException trouble) {
                log.accept("The radio cannot be started: " + trouble.getMessage() + ".");
                pause(RESTART_AFTER);
            }
        }
    }

    private void boot() throws IOException, InterruptedException {
        // No firmware can start without one, and none is to fail its trial for that.
        if (!hasCodeplug())
            waitToBeFlashed(
                    "The radio has no codeplug. Flash one, or write /" + Store.CODEPLUG + ".", this::hasCodeplug);
        if (stopping) return;
        if (isSuperseded(postponed)) {
            postponement = new Postponement(plan.patience());
            uncounted = null;
        }
        boolean withSpare = plan.factory() != null;
        Selector.Decision standIn =
                postponement.standsIn() ? selector.decideWithoutTrial(withSpare).orElse(null) : null;
        Selector.Decision decision =
                standIn != null ? standIn : uncounted != null ? uncounted : selector.decide(withSpare);
        if (standIn == null) uncounted = null;
        postponed = decision.wanted();
        BootRecord record = decision.record();
        Selector.Choice choice = decision.choice().orElse(null);
        String news = standIn != null ? "It stands in while a trial waits for a device." : record.news();
        if (choice == null) {
            waitToBeFlashed(
                    "Neither slot holds a whole firmware. Flash the radio.", () -> isSuperseded(decision.wanted()));
        } else if (choice.slot().isEmpty()) {
            log.accept("Starting the package's own firmware. " + news);
            watch(new Start(requireNonNull(plan.factory()), decision, choice, archives.of("", ""), standIn != null));
        } else {
            Slot slot = record.slot(choice.slot());
            log.accept("Starting version " + slot.version() + " from slot " + choice.slot()
                    + (choice.onTrial().isEmpty() ? ". " : " on trial. ") + news);
            Closeable occupied = store.occupyIfWritable(choice.slot());
            try {
                watch(new Start(
                        plan.root().resolve(Store.folderOf(choice.slot())),
                        decision,
                        choice,
                        archives.of(choice.slot(), slot.bundle()),
                        standIn != null));
            } finally {
                occupied.close();
            }
        }
    }

    private void waitToBeFlashed(String why, BooleanSupplier until) throws InterruptedException {
        log.accept(why);
        systemd.ifPresent(manager -> manager.send("STATUS=" + why));
        while (!stopping && !until.getAsBoolean()) next(LOOK_EVERY);
        systemd.ifPresent(manager -> manager.send("STATUS="));
    }

    private boolean hasCodeplug() {
        try {
            return Files.exists(plan.root().resolve(Store.CODEPLUG))
                    || store.record().slot(BootRecord.CODEPLUG).state() == Slot.State.TRIAL;
        } catch (IOException unreadable) {
            return false;
        }
    }

    private void watch(Start start) throws IOException, InterruptedException {
        Selector.Choice choice = start.choice();
        inbox.clear();
        Firmware radio = new Firmware(start.command(plan, notifications, !hasCrashed), plan.mmi(), this::wake);
        Vitals vitals =
                new Vitals(plan.patience(), start.standsIn() ? Set.of() : postponement.excused(), System.nanoTime());
        boolean onTrial = start.isOnTrial();
        boolean superseded = false, waiting = false;
        try {
            while (radio.isAlive() && !stopping) {
                vitals.hear(next(LOOK_EVERY), System.nanoTime());
                arrivals.takeReceived(plan.root());
                if (!inbox.isEmpty()) continue;
                long nowNs = System.nanoTime();
                Optional<String> hang = vitals.hang(nowNs);
                if (hang.isPresent()) {
                    radio.kill();
                    failed(start, onTrial, hang.get());
                    return;
                }
                Optional<String> unhealthy = vitals.failedTrial(nowNs);
                if (onTrial && (vitals.hasProvedItself() || unhealthy.isPresent())) {
                    onTrial = !settle(choice, unhealthy);
                } else if (onTrial && !waiting && vitals.isWaiting(nowNs)) {
                    waiting = true;
                    excuse(choice, "The radio lacks " + String.join(", ", vitals.missing()) + ".");
                    superseded |=
                            selector.decideWithoutTrial(plan.factory() != null).isPresent()
                                    && postponement.onTrialWaiting();
                }
                superseded = superseded
                        || isSuperseded(start.decision().wanted())
                        || (start.standsIn()
                                && postponement.onStandInRunning(vitals.readyFor(nowNs), vitals.missing()));
                if (superseded) radio.askToQuitWhenIdle();
                else if (!onTrial && !hasCrashed && vitals.isReady())
                    archives.make(start.image(), choice.slot(), start.archive());
            }
        } finally {
            radio.stop(STOPS_WITHIN);
        }
        for (String last = next(Duration.ofMillis(50)); !last.isEmpty() || !inbox.isEmpty(); last = next(Duration.ZERO))
            vitals.hear(last, System.nanoTime());
        if (stopping) return;
        if (radio.exitStatus() != 0 || !vitals.isSwitchingOff()) onExit(start, onTrial, radio, vitals);
        else if (!superseded && !onTrial) stopping = true;
    }

    private void onExit(Start start, boolean onTrial, Firmware radio, Vitals vitals)
            throws IOException, InterruptedException {
        String reason = radio.describeExit();
        Optional<String> obstacle = vitals.obstacle();
        if (obstacle.isEmpty()
                && onTrial
                && !vitals.isReady()
                && radio.exitStatus() == Image.BAD_INPUT
                && hasGoodFiles(start)) obstacle = Optional.of(radio.lastWords());
        if (obstacle.isEmpty()) {
            // A crash before the radio is ready costs a trial only one of its tries.
            failed(start, onTrial && (vitals.isReady() || !start.decision().hasTriesLeft()), reason);
            return;
        }
        if (start.standsIn()) postponement.onStandInFailed(obstacle.get());
        if (onTrial) {
            excuse(start.choice(), obstacle.get());
            postponement.onTrialCannotStart(obstacle.get());
            uncounted = start.decision();
        }
        log.accept("The radio has stopped: " + reason + ".");
        pause(RESTART_AFTER);
    }

    /** An older firmware does not say whether it has refused a file, or lacks a device. */
    private boolean hasGoodFiles(Start start) throws IOException, InterruptedException {
        try {
            return start.choice().boardFile().equals(Store.BOARD_FILE)
                    && new Image(start.image())
                            .accepts(
                                    "codeplug",
                                    "check",
                                    plan.root()
                                            .toAbsolutePath()
                                            .resolve(start.choice().codeplug())
                                            .toString());
        } catch (Refused bad) {
            return false;
        }
    }

    private void excuse(Selector.Choice choice, String lack) {
        log.accept("The trial waits for a device. " + lack);
        try {
            selector.excuse(choice, lack);
        } catch (IOException trouble) {
            log.accept("That cannot be recorded: " + trouble.getMessage() + ".");
        }
    }

    private boolean isSuperseded(String wanted) {
        try {
            return !store.record().wanted().equals(wanted);
        } catch (IOException unreadable) {
            return false;
        }
    }

    /** False if the verdict could not be recorded yet. An unhealthy radio is replaced as for any update: once it is idle. */
    private boolean settle(Selector.Choice choice, Optional<String> failure) {
        try {
            if (failure.isPresent()) selector.fail(choice, failure.get());
            else selector.confirm(choice);
            log.accept(store.record().news());
            return true;
        } catch (IOException trouble) {
            log.accept("The outcome of the trial cannot be recorded: " + trouble.getMessage() + ".");
            return false;
        }
    }

    private void failed(Start start, boolean onTrial, String reason) throws IOException, InterruptedException {
        Selector.Choice choice = start.choice();
        if (start.standsIn()) postponement.onStandInFailed(reason);
        hasCrashed |= Files.exists(start.archive());
        if (!choice.slot().isEmpty()) Archives.drop(start.archive());
        String before = store.record().wanted();
        if (!onTrial || !settle(choice, Optional.of(reason))) log.accept("The radio has stopped: " + reason + ".");
        if (store.record().wanted().equals(before)) pause(RESTART_AFTER);
    }

    private void pause(Duration time) throws InterruptedException {
        long endNs = System.nanoTime() + time.toNanos();
        while (!stopping && System.nanoTime() - endNs < 0) next(Duration.ofNanos(endNs - System.nanoTime()));
    }

    /** Every wait is here, so systemd's watchdog is fed for as long as the loader goes round. */
    private String next(Duration limit) throws InterruptedException {
        systemd.ifPresent(manager -> manager.send("WATCHDOG=1"));
        return Objects.toString(inbox.poll(limit.toNanos(), TimeUnit.NANOSECONDS), WAKE);
    }
}
