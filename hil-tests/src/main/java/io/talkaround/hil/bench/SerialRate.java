package io.talkaround.hil.bench;

import io.talkaround.hil.cable.Cable;
import io.talkaround.hil.process.Flasher;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/** From the first octet on the cable to the end of {@code flash install}, for a file that does not compress. */
final class SerialRate implements Measurement {
    @Override
    public List<Figure> take(Workbench bench) throws IOException {
        Flasher flasher = new Flasher(bench.folder.resolve(""));
        flasher.run("keygen --out key");
        List<Figure> figures = new ArrayList<>();
        for (int baud : List.of(115_200, 921_600)) {
            byte[] content = new byte[baud / 10 * bench.times(40)];
            new Random(baud).nextBytes(content);
            Files.write(
                    Files.createDirectories(bench.folder.resolve("image/lib")).resolve("noise.jar"), content);
            flasher.run("bundle --key key --image image --out noise.bundle --version " + baud);
            Files.createDirectories(bench.folder.resolve("radio"));
            try (Cable cable = new Cable(bench.folder.resolve("bench"), bench.folder.resolve("tty"), baud, 0)) {
                Process receiver =
                        flasher.command("receive --root radio --port tty").start();
                try {
                    receiver.inputReader().readLine();
                    flasher.run("install noise.bundle --trust key.pub --port bench --baud " + baud);
                    double used = 1e12 * content.length / baud / (System.nanoTime() - cable.firstOctetNs());
                    figures.add(new Figure("serial-line-rate-unused-" + baud, 100 - used, "%").atMost(10));
                } finally {
                    receiver.destroyForcibly();
                }
            }
        }
        return figures;
    }
}
