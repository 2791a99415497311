package io.talkaround.flash.slot;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.flash.Workshop;
import io.talkaround.flash.team.RadioKey;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Cuts the power before each change of the card that an enrolment, a team bundle or a board file brings. */
class TeamPowerCutTest {
    private interface Job {
        void run(Store store) throws Exception;
    }

    private final VolatileCard card = new VolatileCard();
    private final Store store = new Store(card);
    private Workshop shop;

    @BeforeEach
    void open(@TempDir Path folder) throws Exception {
        shop = new Workshop(folder);
    }

    /** What would run, with which keys, and which version the radio takes itself to have. */
    private static String stateOf(VolatileCard card) throws IOException {
        Store store = new Store(card);
        Membership team = new Membership(store);
        Selector.Choice choice = new Selector(store).choose().orElseThrow();
        return String.join(
                ", ",
                Workshop.text(card, choice.codeplug()),
                Workshop.text(card, choice.boardFile()),
                Workshop.text(card, Membership.NEW_KEYS).replaceAll("(?s)talkaround.*", "no keys"),
                "has " + team.version().orElseThrow() + (team.key().isEmpty() ? " and no secret" : ""));
    }

    /** Every card that a cut may leave. The job's end leaves {@code atLast}. */
    private List<VolatileCard> cutEverywhere(Job job, String atLast) throws Exception {
        List<VolatileCard> left = new ArrayList<>();
        for (int changes = 0; ; changes++) {
            VolatileCard cut = card.afterCut(() -> true);
            cut.changesLeft = changes;
            try {
                job.run(new Store(cut));
                assertThat(stateOf(cut.afterCut(() -> false))).isEqualTo(atLast);
                return left;
            } catch (VolatileCard.PowerCut expected) {
                left.addAll(List.of(
                        cut.afterCut(() -> true),
                        cut.afterCut(() -> false),
                        cut.afterCut(new Random(changes)::nextBoolean)));
            }
        }
    }

    private static Set<String> statesOf(List<VolatileCard> cards) throws IOException {
        Set<String> states = new TreeSet<>();
        for (VolatileCard each : cards) states.add(stateOf(each.afterCut(() -> true)));
        return states;
    }

    @Test
    void anEnrolmentLeavesAMemberOrCanBeMadeAgainWithTheSameKey() throws Exception {
        RadioKey key = new Membership(store).beginEnrolment(shop.signer);
        Path one = shop.teamBundle("1", key, List.of(), true);
        String member = "codeplug 1, board 1, keys 1, has 1";
        List<VolatileCard> cards = cutEverywhere(it -> shop.install(it, one), member);
        for (int i = 1; i < cards.size(); i += 3) {
            Store left = new Store(cards.get(i));
            assertThat(new Membership(left).keys()).containsExactly(key);
            if (new Membership(left).key().isEmpty()) shop.install(left, one);
            assertThat(stateOf(cards.get(i))).isEqualTo(member);
        }
    }

    @Test
    void theKeysComeFirstTheFilesTogetherAndTheVersionLast() throws Exception {
        Path two = shop.teamBundle("2", shop.enrol(store), List.of(), false);
        assertThat(statesOf(cutEverywhere(it -> shop.install(it, two), "codeplug 2, board 2, keys 2, has 2")))
                .containsExactly(
                        "codeplug 1, board 1, keys 1, has 1",
                        "codeplug 1, board 1, keys 2, has 1",
                        "codeplug 2, board 2, keys 2, has 1",
                        "codeplug 2, board 2, keys 2, has 2");
    }

    @Test
    void aConfirmationNeverPartsTheBoardFileFromItsCodeplugAndARollbackKeepsTheKeys() throws Exception {
        shop.install(store, shop.teamBundle("2", shop.enrol(store), List.of(), false));
        Selector.Choice choice = new Selector(store).choose().orElseThrow();
        String two = "codeplug 2, board 2, keys 2, has 2", back = "codeplug 1, board 1, keys 2, has 2";
        assertThat(statesOf(cutEverywhere(it -> new Selector(it).confirm(choice), two)))
                .containsExactly(two);
        assertThat(statesOf(cutEverywhere(it -> new Selector(it).fail(choice, "it hung"), back)))
                .containsExactly(back, two);
        assertThat(statesOf(cutEverywhere(it -> new Selector(it).rollBack(), back)))
                .containsExactly(back, two);
    }

    @Test
    void aLostRadioNeverForgetsItsSecretBeforeItsKeys() throws Exception {
        RadioKey key = shop.enrol(store);
        store.replace(Membership.KEYS, "old keys".getBytes(UTF_8));
        Path two = shop.teamBundle("2", key, List.of(key), true);
        List<VolatileCard> cards =
                cutEverywhere(it -> shop.install(it, two), "codeplug 1, board 1, no keys, has 2 and no secret");
        assertThat(statesOf(cards)).allMatch(state -> state.contains("no keys") || state.endsWith("keys 1, has 1"));
        for (VolatileCard left : cards) {
            if (new Membership(new Store(left)).key().isEmpty())
                assertThat(left.read(Membership.KEYS)).isEmpty();
        }
    }
}
