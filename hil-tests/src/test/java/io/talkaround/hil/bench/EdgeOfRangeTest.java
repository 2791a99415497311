package io.talkaround.hil.bench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.talkaround.audio.Pcm;
import io.talkaround.hil.Desk;
import io.talkaround.hil.process.RadioEvent;
import io.talkaround.hil.process.RadioProcess;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Whole radios on a link that loses 30 % of everything, both ways, in runs of three. */
class EdgeOfRangeTest {
    @Test
    void aProtectedCallLearnsOfTheLossAndMakesUpForIt() throws Exception {
        Relay.Link link = new Relay.Link("runs", 0, 0.3, 3);
        try (Workbench near = new Workbench(new short[1], true)) {
            Workbench far = near.another();
            Relay there = near.hold(new Relay(near.net, far.net, link));
            near.hold(new Relay(far.net, near.net, link));
            RadioProcess ann = near.keyedRadio("ann", 1, "[timers]\nT206 = '1h'\n"), bob = far.keyedRadio("bob", 2, "");

            ann.send("ptt down");
            Desk.until("a repeat has come", () -> bob.status().number("counters", "playout-repaired") > 20);
            RadioEvent before = bob.status();
            Desk.until("5 s are played", () -> bob.status().growth(before, "counters", "playout-played") > 250);
            RadioEvent after = bob.status(), talker = ann.status();

            assertThat(after.growth(before, "counters", "playout-concealed"))
                    .isLessThan(after.growth(before, "counters", "playout-repaired") / 2);
            assertThat(Long.parseLong(talker.text("link-loss-percent"))).isPositive();
            assertThat(talker.number("counters", "unauthentic-media")).isZero();
            assertThat(talker.number("counters", "malformed-floor-control")).isZero();
            assertThat(there.busiestKbps()).isLessThan(100); // A busy machine sends late, and then in a rush.
        }
    }

    /** Each list's words are told apart, and a list that is said in another order is not taken for it. */
    @Test
    void theRhymeTestScoresTheWordsAndOpusLosesSome(@TempDir Path folder) throws Exception {
        short[] lists = WordLists.synthesise(2, folder.resolve("word.wav"));
        RhymeTest test = new RhymeTest(lists);
        short[] shifted = Arrays.copyOfRange(lists, Pcm.RATE, lists.length);

        assertThat(test.score(lists)).isCloseTo(1, within(0.001));
        assertThat(test.score(new short[lists.length])).isCloseTo(0, within(0.001));
        short[] late = new short[lists.length + Pcm.RATE];
        System.arraycopy(lists, 0, late, Pcm.RATE / 5, lists.length);
        assertThat(test.delays(late).percentileMs(95)).isBetween(197.0, 203.0);
        assertThat(test.score(shifted)).isLessThan(0.2);
        assertThat(test.score(new Opus().through(lists, new Relay.Link("clean", 0, 0, 3))))
                .isGreaterThan(0.8);
        assertThat(test.score(new Opus().through(lists, new Relay.Link("runs", 0, 0.7, 6))))
                .isLessThan(0.6);
    }
}
