package io.talkaround.hil.radio;

import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.hil.DeskTest;
import io.talkaround.hil.process.RadioEvent;
import io.talkaround.hil.process.RadioProcess;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

class FootprintTest extends DeskTest {
    private static final int FRAMES = 250;

    @Test
    void aLongBurstAllocatesNothingStartsNoThreadAndFitsIn64MiB() throws Exception {
        desk.shell("espeak-ng -w words.wav 'Water on the fire, second floor.'; sox words.wav said.wav repeat 30");
        RadioProcess ann = desk.radio("ann", 1, "[timers]\nT206 = '1h'\nTFG2 = '65s'", "--mic", "said.wav");
        RadioProcess bob = desk.radio("bob", 2, "", "--speaker", "bob.wav");
        Set<String> annsThreads = threadsOf(ann);
        Set<String> bobsThreads = threadsOf(bob);
        ann.send("ptt down");
        bob.await("floor-taken");
        ann.status();
        bob.status();
        Thread.sleep(3000);

        RadioEvent annBefore = ann.status();
        RadioEvent bobBefore = bob.status();
        Thread.sleep(FRAMES * 20 + 500);
        RadioEvent annAfter = ann.status();
        RadioEvent bobAfter = bob.status();

        assertThat(growth(bobBefore, bobAfter, "counters", "packets-received")).isGreaterThan(FRAMES / 2);
        // The smallest object has 16 bytes. The JIT compiler resolves a few constants on the thread that it overtakes.
        for (String thread : List.of("core", "capture", "playout", "worker")) {
            assertThat(growth(annBefore, annAfter, "allocated-bytes", thread))
                    .as("talker's " + thread)
                    .isLessThan(FRAMES * 8);
            assertThat(growth(bobBefore, bobAfter, "allocated-bytes", thread))
                    .as("listener's " + thread)
                    .isLessThan(FRAMES * 8);
        }
        assertThat(threadsOf(ann)).isSubsetOf(annsThreads);
        assertThat(threadsOf(bob)).isSubsetOf(bobsThreads);
        assertThat(List.of(residentKib(ann), residentKib(bob))).allMatch(kib -> kib <= 64 * 1024);
    }

    private static long growth(RadioEvent before, RadioEvent after, String object, String key) {
        return after.number(object, key) - before.number(object, key);
    }

    private Set<String> threadsOf(RadioProcess radio) throws Exception {
        return desk.shell("ls /proc/" + radio.process().pid() + "/task").lines().collect(Collectors.toSet());
    }

    private long residentKib(RadioProcess radio) throws Exception {
        return Long.parseLong(
                desk.shell("awk '/VmRSS/ {print $2}' /proc/" + radio.process().pid() + "/status")
                        .strip());
    }
}
