package io.talkaround.flash.boot;

import static java.util.Objects.requireNonNull;

import io.talkaround.flash.slot.BootRecord;
import io.talkaround.flash.slot.Selector;
import io.talkaround.flash.slot.Slot;
import io.talkaround.flash.slot.Store;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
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

    private record Start(
            Path image, Selector.Decision decision, Selector.Choice choice, List<String> properties, Path archive) {}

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
    private boolean hasCrashed;
    private volatile boolean stopping;

    public Loader(Plan plan, Store store, Consumer<String> log) {
        this.plan = plan;
        this.store = store;
        this.log = log;
        selector = new Selector(store);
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
        Selector.Decision decision = selector.decide(plan.factory() != null);
        BootRecord record = decision.record();
        Selector.Choice choice = decision.choice().orElse(null);
        if (choice == null) {
            waitToBeFlashed(
                    "Neither slot holds a whole firmware. Flash the radio.", () -> isSuperseded(decision.wanted()));
        } else if (choice.slot().isEmpty()) {
            log.accept("Starting the package's own firmware. " + record.news());
            watch(new Start(requireNonNull(plan.factory()), decision, choice, List.of(), archives.of("", "")));
        } else {
            Slot slot = record.slot(choice.slot());
            log.accept("Starting version " + slot.version() + " from slot " + choice.slot()
                    + (choice.onTrial().isEmpty() ? ". " : " on trial. ") + record.news());
            Closeable occupied = store.occupyIfWritable(choice.slot());
            try {
                watch(new Start(
                        plan.root().resolve(Store.folderOf(choice.slot())),
                        decision,
                        choice,
                        List.of("-Dtalkaround.version=" + slot.version()),
                        archives.of(choice.slot(), slot.bundle())));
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

    private Firmware launch(Start start) throws IOException {
        Path image = start.image(), archive = start.archive();
        Selector.Choice choice = start.choice();
        List<String> command = new ArrayList<>(
                List.of(Path.of(System.getProperty("java.home"), "bin", "java").toString()));
        command.add("@" + image.resolve("radio.jvm-options"));
        // A slot may hold a firmware whose options are older than this JVM.
        command.addAll(List.of("--enable-native-access=ALL-UNNAMED", "-Xlog:cds*=off:stderr"));
        command.addAll(start.properties());
        if (!hasCrashed && Files.exists(archive)) command.add("-XX:SharedArchiveFile=" + archive);
        command.addAll(List.of("-cp", image.resolve("lib") + "/*", "io.talkaround.firmware.Main", "run"));
        command.addAll(List.of(
                "--codeplug", plan.root().resolve(choice.codeplug()).toString(), "--mmi", "unix:" + plan.mmi()));
        command.addAll(List.of("--state", plan.root().resolve(Store.STATE).toString()));
        Path board = plan.root().resolve(choice.boardFile());
        if (Files.exists(board)) command.addAll(List.of("--board", board.toString()));
        command.addAll(plan.options());
        ProcessBuilder builder = new ProcessBuilder(command);
        builder.environment().remove("WATCHDOG_PID");
        builder.environment().put("NOTIFY_SOCKET", notifications.toString());
        builder.environment()
                .put("WATCHDOG_USEC", Long.toString(plan.patience().watchdog().toMillis() * 1000));
        if (!choice.onTrial().isEmpty()) builder.environment().put("TALKAROUND_TRIAL", "1");
        inbox.clear();
        return new Firmware(builder, plan.mmi(), this::wake);
    }

    private void watch(Start start) throws IOException, InterruptedException {
        Selector.Choice choice = start.choice();
        Path archive = start.archive();
        Firmware radio = launch(start);
        System.gc(); // gives back the memory that checking the slot took
        Vitals vitals = new Vitals(plan.patience(), System.nanoTime());
        boolean onTrial = !choice.onTrial().isEmpty();
        boolean superseded = false;
        try {
            while (radio.isAlive() && !stopping) {
                vitals.hear(next(LOOK_EVERY), System.nanoTime());
                arrivals.takeReceived(plan.root());
                if (!inbox.isEmpty()) continue;
                Optional<String> hang = vitals.hang(System.nanoTime());
                if (hang.isPresent()) {
                    radio.kill();
                    failed(choice, onTrial, archive, hang.get());
                    return;
                }
                Optional<String> unhealthy = vitals.failedTrial(System.nanoTime());
                if (onTrial && (vitals.hasProvedItself() || unhealthy.isPresent()))
                    onTrial = !settle(choice, unhealthy);
                superseded = superseded || isSuperseded(start.decision().wanted());
                if (superseded) radio.askToQuitWhenIdle();
                else if (!onTrial && !hasCrashed && vitals.isReady())
                    archives.make(start.image(), choice.slot(), archive);
            }
        } finally {
            radio.stop(STOPS_WITHIN);
        }
        for (String last = next(Duration.ofMillis(50)); !last.isEmpty() || !inbox.isEmpty(); last = next(Duration.ZERO))
            vitals.hear(last, System.nanoTime());
        if (stopping) return;
        // A device may be late at power-on, so an exit before the radio is ready costs a trial only one of its tries.
        boolean decisive = vitals.isReady() || !start.decision().hasTriesLeft();
        if (radio.exitStatus() != 0 || !vitals.isSwitchingOff())
            failed(choice, onTrial && decisive, archive, radio.describeExit());
        else if (!superseded && !onTrial) stopping = true;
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

    private void failed(Selector.Choice choice, boolean onTrial, Path archive, String reason)
            throws IOException, InterruptedException {
        hasCrashed |= Files.exists(archive);
        if (!choice.slot().isEmpty()) Archives.drop(archive);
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
