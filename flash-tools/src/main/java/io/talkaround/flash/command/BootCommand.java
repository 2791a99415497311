package io.talkaround.flash.command;

import io.talkaround.flash.boot.Loader;
import io.talkaround.flash.boot.Patience;
import io.talkaround.flash.boot.Sticks;
import io.talkaround.flash.bundle.Refused;
import io.talkaround.flash.serial.Consoles;
import io.talkaround.flash.serial.Line;
import io.talkaround.flash.serial.Receiver;
import io.talkaround.flash.serial.SerialLine;
import io.talkaround.flash.slot.Root;
import io.talkaround.flash.slot.Store;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "boot",
        description = "On the radio: run the firmware of the active slot, watch it, and take updates.",
        sortOptions = false)
final class BootCommand extends Job {
    @Option(names = "--root", paramLabel = "DIR", description = "The radio's root. Default: /.")
    private Path root = Path.of("/");

    @Option(
            names = "--mmi",
            paramLabel = "PATH",
            description = "The radio's MMI socket. Default: run/talkaround/mmi in the root.")
    private @Nullable Path mmi;

    @Option(
            names = "--port",
            paramLabel = "SERIAL",
            description = "Take updates from this cable, whenever it is there and is no console. May be repeated.")
    private List<Path> ports = new ArrayList<>();

    @Mixin
    private Baud baud = new Baud();

    @Option(
            names = "--usb",
            paramLabel = "DIR",
            description = "Where sticks are mounted. A *.bundle file on one is installed.")
    private @Nullable Path usb;

    @Option(
            names = "--factory",
            paramLabel = "DIR",
            description = "A build of the firmware to run while no slot is fit.")
    private @Nullable Path factory;

    @Option(names = "--start-within", paramLabel = "S", description = "Seconds for the radio to be ready. Default: 90.")
    private int start = 90;

    @Option(
            names = "--watchdog",
            paramLabel = "S",
            description = "Seconds without progress that are a hang. Default: 15.")
    private int watchdog = 15;

    @Option(
            names = "--trial",
            paramLabel = "S",
            description = "Seconds that an update has to stay healthy. Default: 20.")
    private int trial = 20;

    @Parameters(paramLabel = "OPTION", description = "After --, more options of 'talkaround run'.")
    private List<String> options = new ArrayList<>();

    /**
     * Reads the options that the service gives without picocli, which would stay in memory for as long as the radio runs.
     * Null if there is anything else, right or wrong.
     */
    static @Nullable BootCommand ofTheService(String... args) {
        if (args.length == 0 || !args[0].equals("boot")) return null;
        BootCommand boot = new BootCommand();
        int at = 1;
        for (; at < args.length && !args[at].equals("--"); at += 2) {
            if (at + 1 == args.length || args[at + 1].startsWith("-")) return null;
            if (!args[at].equals("--port") && List.of(args).indexOf(args[at]) < at) return null;
            try {
                Path value = Path.of(args[at + 1]);
                switch (args[at]) {
                    case "--root" -> boot.root = value;
                    case "--port" -> boot.ports.add(value);
                    case "--usb" -> boot.usb = value;
                    case "--factory" -> boot.factory = value;
                    default -> {
                        return null;
                    }
                }
            } catch (InvalidPathException unfit) {
                return null;
            }
        }
        boot.options.addAll(List.of(args).subList(Math.min(at + 1, args.length), args.length));
        return boot;
    }

    @Override
    protected int run() throws IOException, Refused, InterruptedException {
        if (!Files.isDirectory(root)) throw new Refused(root + " is not a folder. Give the radio's root.");
        if (start < 1 || watchdog < 1 || trial < 0)
            throw new Refused("--start-within and --watchdog need at least 1 second, and --trial at least 0.");
        Store store = new Store(new Root(root));
        Consumer<String> log = line -> say(System.err, line.strip());
        Patience patience =
                new Patience(Duration.ofSeconds(start), Duration.ofSeconds(watchdog), Duration.ofSeconds(trial));
        Loader loader = new Loader(
                new Loader.Plan(
                        root, mmi == null ? root.resolve("run/talkaround/mmi") : mmi, factory, options, patience),
                store,
                log);
        for (Path port : ports) {
            Line line = new SerialLine(port, baud.value(), Duration.ofSeconds(2), new Consoles(root), log);
            Receiver receiver = new Receiver(root, factory, log.andThen(news -> loader.wake()));
            inBackground("cable", () -> receive(receiver, line, log));
        }
        if (usb != null) inBackground("sticks", new Sticks(usb, store, log, loader::wake));
        CountDownLatch ended = new CountDownLatch(1);
        Runtime.getRuntime().addShutdownHook(new Thread(() -> onSignal(loader, ended)));
        try {
            loader.run();
        } finally {
            ended.countDown();
        }
        return 0;
    }

    private static void receive(Receiver receiver, Line line, Consumer<String> log) {
        try {
            receiver.serve(line);
        } catch (IOException | LinkageError trouble) {
            log.accept("The serial port cannot be used: " + trouble + ".");
        }
    }

    private static void inBackground(String name, Runnable body) {
        Thread thread = new Thread(body, name);
        thread.setDaemon(true);
        thread.start();
    }

    /** A signal is an ordinary way to switch off. */
    private static void onSignal(Loader loader, CountDownLatch ended) {
        if (ended.getCount() == 0) return;
        loader.stop();
        try {
            Runtime.getRuntime().halt(ended.await(20, TimeUnit.SECONDS) ? 0 : FlashCommand.JOB_FAILED);
        } catch (InterruptedException stop) {
            Thread.currentThread().interrupt();
        }
    }
}
