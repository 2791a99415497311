package io.talkaround.hil.bench;

import io.talkaround.firmware.cli.Failure;
import io.talkaround.firmware.keys.ring.KeyLine;
import io.talkaround.firmware.state.DurableFile;
import io.talkaround.firmware.state.StateDirectory;
import io.talkaround.flash.bundle.Manifest;
import io.talkaround.flash.team.Hpke;
import io.talkaround.flash.team.RadioKey;
import io.talkaround.hil.process.Flasher;
import io.talkaround.hil.process.Launcher;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.ZipFile;

/** The whole of {@code team bundle} for 20 and for 200 radios with labels, in 8 groups of which each has 3. */
final class TeamBundle implements Measurement {
    private static final int GROUPS = 8;

    @Override
    public List<Figure> take(Workbench bench) throws IOException {
        List<Figure> figures = new ArrayList<>();
        List<Double> seconds = new ArrayList<>();
        for (int size : List.of(20, 200)) {
            Path team = bench.folder.resolve("team-" + size), out = team.resolve("team.bundle");
            make(team, bench.times(size));
            long[] times = new long[bench.times(5)];
            for (int i = 0; i < times.length; i++) {
                long startNs = System.nanoTime();
                run("bundle", team.toString(), "--out", out.toString());
                times[i] = System.nanoTime() - startNs;
            }
            Arrays.sort(times);
            seconds.add(times[times.length / 2] / 1e9);
            figures.add(new Figure("team-bundle-time-" + size, times[times.length / 2] / 1e9, "s"));
            try (ZipFile bundle = new ZipFile(out.toFile())) {
                figures.add(new Figure(
                        "team-bundle-on-air-" + size,
                        bundle.getEntry(Manifest.PARCEL).getSize() / 1024.0,
                        "KiB"));
            }
        }
        figures.add(new Figure("team-bundle-time-200-to-20", seconds.get(1) / seconds.get(0), "times").atMost(10));
        return figures;
    }

    /** The radios are entered in the ledger as enrolment does it, without a copy of the firmware for each. */
    private static void make(Path team, int radios) throws IOException {
        StringBuilder roster = new StringBuilder("name,label,groups\n");
        List<String> ledger = new ArrayList<>(List.of("version 1 0 false"));
        for (int i = 0; i < radios; i++) {
            roster.append("r%d,Searcher %d,all|sector-%d|shift-%d\n".formatted(i, i, i % (GROUPS - 3), i % 2));
            ledger.add(KeyLine.of(
                    "radio",
                    "r" + i,
                    "sip:r" + i + "@example.org",
                    RadioKey.of(Hpke.newSecret()).hex(),
                    0));
        }
        Path file = Files.writeString(Path.of(team + ".csv"), roster);
        run("new", team.toString(), "--domain", "example.org", "--from", file.toString());
        try {
            StateDirectory folder = new StateDirectory(team);
            new DurableFile(folder, "ledger", 1).save(ledger);
            folder.release();
        } catch (Failure unusable) {
            throw new IOException(unusable.getMessage(), unusable);
        }
    }

    private static void run(String... arguments) throws IOException {
        List<String> command =
                Stream.concat(Stream.of("team"), Stream.of(arguments)).toList();
        Flasher.finish(new ProcessBuilder(Launcher.talkaround(command))
                .redirectErrorStream(true)
                .start());
    }
}
