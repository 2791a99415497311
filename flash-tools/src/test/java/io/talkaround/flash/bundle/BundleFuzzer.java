package io.talkaround.flash.bundle;

import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.flash.Workshop;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** The input as a bundle file, and as a manifest that a trusted key has signed. */
public final class BundleFuzzer {
    private static Workshop shop;

    private BundleFuzzer() {}

    public static void fuzzerInitialize() throws Exception {
        Path corpus = Path.of(System.getProperty("corpus"));
        shop = new Workshop(Files.createTempDirectory(corpus.getParent(), "shop"));
        Path file = shop.bundle("1.0-rc1", Workshop.withCodeplug("1"), List.of("pi"), List.of(shop.signer));
        Files.write(corpus.resolve("seed-bundle"), Files.readAllBytes(file));
        try (Bundle bundle = Bundle.open(file)) {
            Files.write(corpus.resolve("seed-manifest"), bundle.seal().manifest());
        }
    }

    public static void fuzzerTestOneInput(byte[] input) throws IOException {
        try {
            Manifest manifest = Manifest.parse(input);
            assertThat(Manifest.parse(manifest.toBytes())).isEqualTo(manifest);
            assertThat(manifest.version()).isGreaterThanOrEqualTo(Version.parse("0-0"));
            assertThat(manifest.items())
                    .allMatch(item ->
                            Path.of("/slot").resolve(item.path()).normalize().startsWith("/slot"));
        } catch (Refused refused) {
            readArchive(input);
        }
    }

    private static void readArchive(byte[] input) throws IOException {
        try (Bundle bundle = Bundle.open(Files.write(shop.folder.resolve("input"), input))) {
            Manifest manifest = Manifest.parse(bundle.seal().manifest());
            bundle.requireOnly(manifest);
            for (Item item : manifest.items()) bundle.gives(item);
            bundle.seal().signer();
        } catch (Refused refused) {
            // As it should be.
        }
    }
}
