package io.talkaround.flash.boot;

import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.flash.Workshop;
import io.talkaround.flash.slot.Root;
import io.talkaround.flash.slot.Selector;
import io.talkaround.flash.slot.Store;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SticksTest {
    @Test
    void aBundleOnAStickIsInstalledOnceEvenIfItFails(@TempDir Path folder) throws Exception {
        Workshop shop = new Workshop(folder.resolve("shop"));
        Root root = new Root(folder.resolve("radio"));
        Store store = new Store(root);
        shop.installAndConfirm(store, shop.bundle("1"));
        Path stick = Files.createDirectories(folder.resolve("media/STICK"));
        Files.copy(shop.bundle("2"), stick.resolve("UPDATE.BUNDLE"));
        Files.writeString(stick.resolve("z.bundle"), "holiday pictures");
        List<String> log = new ArrayList<>();
        Sticks sticks = new Sticks(folder.resolve("media"), store, log::add, () -> {});
        sticks.look();
        sticks.look();
        assertThat(log).hasSize(2).anyMatch(line -> line.contains("z.bundle is not installed"));
        assertThat(Workshop.bootOf(root)).startsWith("2");

        new Selector(store).rollBack();
        new Sticks(folder.resolve("media"), store, log::add, () -> {}).look();
        assertThat(Workshop.bootOf(root)).startsWith("1");
    }
}
