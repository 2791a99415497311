package io.talkaround.flash.slot;

import static java.nio.file.StandardWatchEventKinds.ENTRY_CREATE;
import static java.nio.file.StandardWatchEventKinds.ENTRY_DELETE;
import static java.nio.file.StandardWatchEventKinds.ENTRY_MODIFY;
import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.flash.Workshop;
import io.talkaround.flash.bundle.Bundle;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.WatchKey;
import java.nio.file.WatchService;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The real installer on the real file system, in a process that is killed. */
class KillTest {
    /** Installs and confirms the bundles in turn, for ever. */
    static final class Victim {
        public static void main(String[] arguments) throws Exception {
            Store store = new Store(new Root(Path.of(arguments[0])));
            for (int i = 0; ; i++) {
                try (Bundle bundle = Bundle.open(Path.of(arguments[1 + i % 3]))) {
                    new Installer(store).admit(bundle.seal(), new Installer.Wishes(List.of(), "", true), 0);
                    System.out.println("at work");
                    new Installer(store).install(bundle, new Installer.Wishes(List.of(), "", true));
                }
                new Selector(store).confirm(new Selector(store).choose().orElseThrow());
            }
        }
    }

    @Test
    @Timeout(600)
    void aFirmwareBootsAfterEachOf100Kills(@TempDir Path folder) throws Exception {
        Workshop shop = new Workshop(folder);
        Root root = new Root(folder.resolve("radio"));
        List<String> bundles = new ArrayList<>();
        for (String version : List.of("1", "2", "3"))
            bundles.add(shop.bundle(version).toString());
        shop.installAndConfirm(new Store(root), Path.of(bundles.get(0)));
        Random random = new Random(100);
        Set<String> booted = new HashSet<>();
        for (int kill = 0; kill < 100; kill++) {
            Collections.rotate(bundles, 1);
            // The moment is drawn by the changes of the disk, so that a loaded machine spreads the kills as an idle one
            // does.
            try (WatchService changes = watch(root)) {
                Process victim = Workshop.java(
                                Victim.class,
                                root.resolve("").toString(),
                                bundles.get(0),
                                bundles.get(1),
                                bundles.get(2))
                        .start();
                try {
                    assertThat(victim.inputReader().readLine()).isEqualTo("at work");
                    for (int left = 1 + random.nextInt(50); left > 0; ) {
                        WatchKey key = changes.poll(60, TimeUnit.SECONDS);
                        assertThat(key).as("the installer goes on").isNotNull();
                        left -= key.pollEvents().size();
                        key.reset();
                    }
                } finally {
                    victim.destroyForcibly();
                }
                assertThat(victim.waitFor()).isEqualTo(128 + 9);
            }
            booted.add(Workshop.bootOf(root));
        }
        assertThat(booted).hasSize(3);
    }

    private static WatchService watch(Root root) throws IOException {
        WatchService service = root.resolve("").getFileSystem().newWatchService();
        try (Stream<Path> all = Files.walk(root.resolve(Store.HOME))) {
            for (Path each : all.filter(Files::isDirectory).toList())
                each.register(service, ENTRY_CREATE, ENTRY_MODIFY, ENTRY_DELETE);
        }
        return service;
    }
}
