package io.talkaround.flash.slot;

import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.flash.Workshop;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Cuts the power before each change of the card in turn. */
class PowerCutTest {
    private static final String ONE = "1 with codeplug 1", TWO = "2 with codeplug 2", THREE = "3 with codeplug 3";

    private interface Job {
        void run(Store store) throws Exception;
    }

    private final VolatileCard card = new VolatileCard();
    private final Store store = new Store(card);
    private Workshop shop;
    private Path two, three;

    @BeforeEach
    void startWithAGoodFirmware(@TempDir Path folder) throws Exception {
        shop = new Workshop(folder);
        shop.installAndConfirm(store, shop.bundle("1", Workshop.withCodeplug("1")));
        two = shop.bundle("2", Workshop.withCodeplug("2"));
        three = shop.bundle("3", Workshop.withCodeplug("3"));
    }

    /** After a cut one of {@code meanwhile} boots, and after the job's end {@code atLast}. The radio can always be flashed again. */
    private void cutEverywhere(Job job, String atLast, String... meanwhile) throws Exception {
        Set<String> booted = new TreeSet<>();
        for (int changes = 0; ; changes++) {
            VolatileCard cut = card.afterCut(() -> true);
            cut.changesLeft = changes;
            try {
                job.run(new Store(cut));
                assertThat(Workshop.bootOf(cut.afterCut(() -> false))).isEqualTo(atLast);
                break;
            } catch (VolatileCard.PowerCut expected) {
                Random random = new Random(changes);
                booted.add(Workshop.bootOf(cut.afterCut(() -> true)));
                for (int i = 0; i < 20; i++) booted.add(Workshop.bootOf(cut.afterCut(random::nextBoolean)));
                VolatileCard worst = cut.afterCut(() -> false);
                booted.add(Workshop.bootOf(worst));
                shop.install(new Store(worst), three);
                assertThat(Workshop.bootOf(worst.afterCut(() -> false))).isEqualTo(THREE);
            }
        }
        assertThat(booted).containsExactlyInAnyOrder(meanwhile);
    }

    @Test
    void anInstallIntoAnEmptySlot() throws Exception {
        cutEverywhere(it -> shop.install(it, two), TWO, ONE, TWO);
    }

    @Test
    void anInstallOverAnOlderSlot() throws Exception {
        shop.installAndConfirm(store, two);
        cutEverywhere(it -> shop.install(it, three), THREE, TWO, THREE);
    }

    @Test
    void anInstallOverOneThatIsOnTrialKeepsTheGoodOne() throws Exception {
        shop.install(store, shop.bundle("2"));
        cutEverywhere(it -> shop.install(it, three), THREE, "2 with codeplug 1", ONE, THREE);
    }

    @Test
    void theCountingOfATrialAndItsConfirmation() throws Exception {
        shop.install(store, two);
        cutEverywhere(it -> new Selector(it).confirm(new Selector(it).choose().orElseThrow()), TWO, TWO);
    }

    @Test
    void aFailedTrial() throws Exception {
        shop.install(store, two);
        Selector.Choice choice = new Selector(store).choose().orElseThrow();
        cutEverywhere(it -> new Selector(it).fail(choice, "it hung"), ONE, TWO, ONE);
    }

    @Test
    void aRollbackByHand() throws Exception {
        shop.installAndConfirm(store, two);
        cutEverywhere(it -> new Selector(it).rollBack(), "1 with codeplug 2", TWO, "1 with codeplug 2");
    }

    @Test
    void theCardDoesLoseWhatWasNotSynced() throws Exception {
        try (OutputStream out = card.create(Store.CODEPLUG)) {
            out.write(1);
        }
        card.sync(Store.SETTINGS);
        assertThat(Workshop.bootOf(card.afterCut(() -> false))).isEqualTo("1 with ");
    }
}
