package io.talkaround.hil.bench;

import static java.util.Objects.requireNonNull;

import io.talkaround.hil.process.Launcher;
import io.talkaround.hil.process.RadioProcess;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;

/** From the start of the process to {@code ready}, against {@link BareJvm} with the same options and an archive of its own. */
final class StartUp implements Measurement {
    @Override
    public List<Figure> take(Workbench bench) throws IOException, InterruptedException {
        Path archive = bench.folder.resolve("bare.jsa");
        String classPath = Launcher.image().resolve("lib") + "/*:" + jarOfBareJvm(bench.folder.resolve("bare.jar"));
        untilReadyNs(
                Launcher.java(List.of("-XX:ArchiveClassesAtExit=" + archive), classPath, BareJvm.class, List.of()));
        Path codeplug = Files.writeString(bench.folder.resolve("ann.toml"), bench.net.codeplug("ann", 1));
        Samples radio = new Samples(), bare = new Samples();
        for (int i = bench.times(25); i > 0; i--) {
            radio.add(untilReadyNs(Launcher.talkaround(List.of("run", "--codeplug", codeplug.toString()))));
            bare.add(untilReadyNs(
                    Launcher.java(List.of("-XX:SharedArchiveFile=" + archive), classPath, BareJvm.class, List.of())));
        }
        return List.of(
                radio.percentile("start", 50),
                radio.percentile("start", 95),
                bare.percentile("start-bare-jvm", 50),
                new Figure("start-ratio", radio.percentileMs(50) / bare.percentileMs(50), "x").atMost(2));
    }

    /** Only classes in a jar can be archived. */
    private static Path jarOfBareJvm(Path jar) throws IOException {
        String name = BareJvm.class.getName().replace('.', '/') + ".class";
        try (JarOutputStream out = new JarOutputStream(Files.newOutputStream(jar));
                InputStream code = requireNonNull(BareJvm.class.getResourceAsStream("/" + name))) {
            out.putNextEntry(new JarEntry(name));
            code.transferTo(out);
        }
        return jar;
    }

    private static long untilReadyNs(List<String> command) throws IOException, InterruptedException {
        long startNs = System.nanoTime();
        try (RadioProcess process = new RadioProcess("the JVM", new ProcessBuilder(command), event -> {})) {
            long readyNs = process.await("ready").receivedNs();
            process.stop();
            return readyNs - startNs;
        }
    }
}
