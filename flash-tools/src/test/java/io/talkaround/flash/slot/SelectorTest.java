package io.talkaround.flash.slot;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.talkaround.flash.Workshop;
import io.talkaround.flash.bundle.Bundle;
import io.talkaround.flash.bundle.Manifest;
import io.talkaround.flash.bundle.Refused;
import io.talkaround.flash.team.RadioKey;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SelectorTest {
    private final VolatileCard card = new VolatileCard();
    private final Store store = new Store(card);
    private final Selector selector = new Selector(store);
    private Workshop shop;

    @BeforeEach
    void startWithAGoodFirmware(@TempDir Path folder) throws Exception {
        shop = new Workshop(folder);
        shop.installAndConfirm(store, shop.bundle("1", Workshop.withCodeplug("1")));
    }

    private void spoil(String path) throws IOException {
        store.write(path, "worn out".getBytes(UTF_8));
    }

    @Test
    void powerCutsUseUpATrialButNeverAGoodSlot() throws Exception {
        shop.install(store, shop.bundle("2"));
        for (int start = 1; start <= 10; start++)
            assertThat(Workshop.bootOf(card)).startsWith(start <= Selector.MAX_TRIES ? "2" : "1");
        assertThat(store.record().slot("b").reason()).isEqualTo("it was started 3 times and never confirmed");
    }

    @Test
    void aCodeplugAloneHasATrialOfItsOwn() throws Exception {
        shop.install(store, shop.bundle("5", Map.of(Manifest.CODEPLUG, "a bad one")));
        assertThat(Workshop.bootOf(card)).isEqualTo("1 with a bad one");
        selector.fail(selector.choose().orElseThrow(), "it exited with status 2");
        assertThat(Workshop.bootOf(card)).isEqualTo("1 with codeplug 1");
        shop.installAndConfirm(store, shop.bundle("6", Map.of(Manifest.CODEPLUG, "a good one")));
        assertThat(Workshop.text(card, Store.CODEPLUG)).isEqualTo("a good one");
        assertThat(Workshop.text(card, Store.CODEPLUG + ".previous")).isEqualTo("codeplug 1");
    }

    @Test
    void aDamagedSlotGivesWayAndWithTwoNothingIsChosenUntilAnInstall() throws Exception {
        shop.installAndConfirm(store, shop.bundle("2"));
        spoil(Store.folderOf("b") + "/lib/same.jar");
        assertThat(Workshop.bootOf(card)).startsWith("1");
        spoil(Store.folderOf("a") + "/lib/same.jar");
        assertThat(selector.choose()).isEmpty();
        shop.install(store, shop.bundle("2"));
        assertThat(Workshop.bootOf(card)).startsWith("2");
    }

    @Test
    void aLostRecordStillBoots() throws Exception {
        spoil(Store.HOME + "/boot");
        assertThat(store.record().trusted()).containsExactly(shop.signer);
        spoil(Store.HOME + "/boot.spare");
        assertThat(Workshop.bootOf(card)).startsWith("1");
    }

    @Test
    void aReadOnlyCardBootsTheGoodSlot() throws Exception {
        shop.install(store, shop.bundle("2", Workshop.withCodeplug("2")));
        card.readOnly = true;
        assertThat(Workshop.bootOf(card)).isEqualTo("1 with codeplug 1");
    }

    @Test
    void onAReadOnlyCardAFirstTrialGivesWayToTheSpareWithoutLookingSuperseded() throws Exception {
        VolatileCard blank = new VolatileCard();
        shop.install(new Store(blank), shop.bundle("1"));
        blank.readOnly = true;
        Selector.Decision decision = new Selector(new Store(blank)).decide(true);
        assertThat(decision.choice()).contains(new Selector.Choice("", Store.CODEPLUG, Store.BOARD_FILE, Map.of()));
        assertThat(decision.wanted()).isEqualTo(new Store(blank).record().wanted());
    }

    @Test
    void aBadCodeplugDoesNotTakeAnotherBundlesFirmwareWithIt() throws Exception {
        shop.install(store, shop.bundle("2"));
        shop.install(store, shop.bundle("7", Map.of(Manifest.CODEPLUG, "a bad one")));
        selector.fail(selector.choose().orElseThrow(), "it exited with status 2");
        assertThat(Workshop.bootOf(card)).isEqualTo("2 with codeplug 1");
    }

    @Test
    void theSameCodeplugAgainIsNewsAndAnOlderOneIsRefused() throws Exception {
        Path five = shop.bundle("5", Map.of(Manifest.CODEPLUG, "five")),
                two = shop.bundle("2", Workshop.withCodeplug("2"));
        shop.installAndConfirm(store, five);
        String before = store.record().wanted();
        shop.install(store, five);
        assertThat(store.record().wanted()).isNotEqualTo(before);
        assertThatThrownBy(() -> shop.install(store, two))
                .hasMessageContaining("older than the radio's 5 of its codeplug");
    }

    @Test
    void aLateVerdictDoesNotConfirmAnotherFirmware() throws Exception {
        shop.install(store, shop.bundle("2"));
        Selector.Choice ofTwo = selector.choose().orElseThrow();
        shop.install(store, shop.bundle("3"));
        selector.confirm(ofTwo);
        assertThat(store.record().isOnTrial()).isTrue();
    }

    @Test
    void thereIsNoRollbackToAnEmptyOrABadSlot() throws Exception {
        assertThatThrownBy(selector::rollBack).hasMessageContaining("no earlier firmware");
        shop.installAndConfirm(store, shop.bundle("2"));
        selector.rollBack();
        assertThatThrownBy(selector::rollBack).hasMessageContaining("no earlier firmware");
    }

    @Test
    void aFullDiskIsRefusedBeforeAnythingIsWritten() throws Exception {
        card.free = 1 << 20;
        card.changesLeft = 0;
        Path two = shop.bundle("2");
        assertThatThrownBy(() -> shop.install(store, two))
                .isInstanceOf(Refused.class)
                .hasMessageContaining("1024 KiB free");
    }

    @Test
    void aLoaderOfFormat1RefusesATeamBundleAndBootsTheSlotThatOneHasFilled(@TempDir Path other) throws Exception {
        Workshop team = new Workshop(other);
        VolatileCard blank = new VolatileCard();
        RadioKey key = team.enrol(new Store(blank));
        assertThat(Workshop.text(blank, Store.folderOf("a") + "/manifest"))
                .startsWith("talkaround bundle 1\n")
                .doesNotContain("radio/");
        try (Bundle forTeam = Bundle.open(team.teamBundle("2", key, List.of(), false));
                Bundle plain = Bundle.open(team.bundle("2", Workshop.withCodeplug("2")))) {
            assertThat(forTeam.seal().manifest()).asString().startsWith("talkaround bundle 2\n");
            assertThat(plain.seal().manifest()).asString().startsWith("talkaround bundle 1\n");
        }
    }
}
