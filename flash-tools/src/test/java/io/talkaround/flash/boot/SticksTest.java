package io.talkaround.flash.boot;

import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.flash.Workshop;
import io.talkaround.flash.bundle.Manifest;
import io.talkaround.flash.slot.Membership;
import io.talkaround.flash.slot.Root;
import io.talkaround.flash.slot.Selector;
import io.talkaround.flash.slot.Store;
import io.talkaround.flash.team.RadioKey;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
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

    private static Path codeplugOf(Workshop shop, String user) throws Exception {
        return shop.bundle("2", Map.of(Manifest.CODEPLUG, "[user]\nid = 'sip:" + user + "@x'"));
    }

    @Test
    void aStickNeverChangesWhoARadioIsNorGuessesAndAnyOtherChangeIsAnnounced(@TempDir Path folder) throws Exception {
        Workshop shop = new Workshop(folder.resolve("shop"));
        Store store = new Store(new Root(folder.resolve("radio")));
        shop.install(store, shop.bundle("1"));
        Path stick = Files.createDirectories(folder.resolve("media/STICK"));
        for (String user : List.of("r1", "r2", "r3"))
            Files.copy(codeplugOf(shop, user), stick.resolve(user + ".bundle"));
        List<String> log = new ArrayList<>();
        new Sticks(stick, store, log::add, () -> {}).look();
        assertThat(log).hasSize(3).allMatch(line -> line.contains("several users"));

        shop.installAndConfirm(store, shop.bundle("1", Map.of(Manifest.CODEPLUG, "user.id = 'sip:r2@x'")));
        log.clear();
        new Sticks(stick, store, log::add, () -> {}).look();
        assertThat(store.identity(store.record()).user()).isEqualTo("sip:r2@x");
        assertThat(log.get(0)).contains("is for sip:r3@x, and this radio is sip:r2@x");
        assertThat(log.get(1)).endsWith("r2.bundle: Version 2 has been installed.");

        shop.install(store, stick.resolve("r1.bundle"));
        assertThat(store.record().news()).contains("changes from sip:r2@x to sip:r1@x");
        assertThat(new Selector(store).rollBack().news()).contains("changes from sip:r1@x to sip:r2@x");
    }

    @Test
    void aTeamBundleIsTakenOnceWhicheverWayItComesAndAnOlderOneNever(@TempDir Path folder) throws Exception {
        Workshop shop = new Workshop(folder.resolve("shop"));
        Path radio = folder.resolve("radio"), stick = Files.createDirectories(folder.resolve("media"));
        Store store = new Store(new Root(radio));
        RadioKey key = shop.enrol(store);
        List<String> log = new ArrayList<>();
        Files.copy(shop.teamBundle("3", key, List.of(), false), radio.resolve(Membership.RECEIVED));
        new Arrivals(store, log::add, () -> {}).takeReceived(radio);
        assertThat(radio.resolve(Membership.RECEIVED)).doesNotExist();
        Files.copy(shop.teamBundle("3", key, List.of(), false), stick.resolve("3.bundle"));
        Files.copy(shop.teamBundle("2", key, List.of(), false), stick.resolve("2.bundle"));
        new Sticks(stick, store, log::add, () -> {}).look();
        assertThat(log).hasSize(2).last().asString().contains("keys never go back");
        assertThat(radio.resolve(Membership.NEW_KEYS)).hasContent("keys 3");

        Files.copy(shop.teamBundle("4", key, List.of(key), false), stick.resolve("4.bundle"));
        new Sticks(stick, store, log::add, () -> {}).look();
        assertThat(new Membership(store).keys()).isEmpty();
        assertThat(radio.resolve(Store.STATE + "/team-parcel")).doesNotExist();
    }
}
