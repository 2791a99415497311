package io.talkaround.hil.bench;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.talkaround.flash.command.FlashCommand;
import io.talkaround.flash.slot.Store;
import io.talkaround.hil.cable.Cable;
import io.talkaround.hil.process.Flasher;
import io.talkaround.hil.process.Launcher;
import io.talkaround.hil.process.RadioProcess;
import java.io.IOException;
import java.io.InputStream;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The memory of the loader, started as the package starts it and with its cable open, and of its slot's radio in a call. */
final class Service implements Measurement {
    private static final String ARCHIVES = "var/cache/talkaround", MMI = "run/talkaround/mmi";
    private static final int PATIENCE_S = 120;

    private interface Condition {
        boolean holds() throws IOException;
    }

    @Override
    @SuppressWarnings("try") // the cable is only held
    public List<Figure> take(Workbench bench) throws IOException, InterruptedException {
        Path root = bench.folder.resolve("root");
        install(bench, root);
        RadioProcess peer = bench.radio("bob", 2, Workbench.LONG_BURSTS);
        try (Cable cable = new Cable(bench.folder.resolve("computer"), bench.folder.resolve("tty"), 115_200, 0)) {
            Process loader = boot(bench, "--port tty --usb media -- --mic " + bench.microphone);
            try {
                await("socket", () -> Files.exists(root.resolve(MMI)));
                try (SocketChannel mmi = SocketChannel.open(UnixDomainSocketAddress.of(root.resolve(MMI)))) {
                    mmi.write(UTF_8.encode("ptt down\n"));
                    peer.await("floor-taken");
                    bench.waitSeconds(20);
                    mmi.write(UTF_8.encode("ptt up\n"));
                    peer.await("floor-idle");
                    peer.send("ptt down");
                    peer.await("floor-granted");
                    bench.waitSeconds(20);
                    List<ProcessHandle> both = List.of(
                            loader.toHandle(), loader.children().findFirst().orElseThrow());
                    return List.of(
                            new Figure("service-memory", Pages.residentMib(both), "MiB").atMost(70),
                            new Figure("service-memory-of-radio", Pages.residentMib(both.subList(1, 2)), "MiB"),
                            new Figure("service-pss-beside-the-bench", Pages.proportionalMib(both), "MiB"));
                }
            } finally {
                stop(loader);
            }
        }
    }

    /** Leaves this build confirmed in a slot, with its class data archive. */
    private static void install(Workbench bench, Path root) throws IOException, InterruptedException {
        Files.createDirectories(root.resolve(ARCHIVES));
        Files.createDirectories(root.resolve(Store.SETTINGS));
        Files.writeString(root.resolve(Store.CODEPLUG), bench.net.codeplug("ann", 1) + Workbench.LONG_BURSTS);
        Flasher flasher = new Flasher(bench.folder.resolve(""));
        flasher.run("keygen --out key");
        flasher.run("bundle --key key --version 1 --out firmware.bundle");
        flasher.run("install firmware.bundle --trust key.pub --root root");
        Process trial = boot(bench, "--trial 0");
        try {
            await("class data archive", () -> {
                try (Stream<Path> made = Files.list(root.resolve(ARCHIVES))) {
                    return made.anyMatch(file -> file.toString().endsWith(".jsa"));
                }
            });
        } finally {
            stop(trial);
        }
    }

    private static Process boot(Workbench bench, String options) throws IOException {
        try (InputStream file = requireNonNull(FlashCommand.class.getResourceAsStream("loader.jvm-options"))) {
            Files.write(bench.folder.resolve("loader.jvm-options"), file.readAllBytes());
        }
        String jars = Stream.of(System.getProperty("java.class.path").split(":", -1))
                .filter(jar -> jar.matches(".*/(talkaround-flash-tools|picocli|jna|jSerialComm)-[0-9][^/]*"))
                .collect(Collectors.joining(":"));
        List<String> command = new ArrayList<>(
                List.of(Launcher.tool("java"), "@loader.jvm-options", "-cp", jars, FlashCommand.class.getName()));
        command.addAll(List.of(("boot --root root " + options).split(" ", -1)));
        return new ProcessBuilder(command)
                .directory(bench.folder.resolve("").toFile())
                .redirectErrorStream(true)
                .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                .start();
    }

    private static void await(String what, Condition made) throws IOException, InterruptedException {
        for (int seconds = 0; !made.holds(); seconds++) {
            if (seconds == PATIENCE_S) throw new IOException("The loader's radio has made no " + what + ".");
            TimeUnit.SECONDS.sleep(1);
        }
    }

    private static void stop(Process loader) throws InterruptedException {
        loader.destroy();
        loader.waitFor();
    }
}
