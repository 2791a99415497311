package io.talkaround.hil;

import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.hil.process.RadioEvent;
import io.talkaround.hil.process.RadioProcess;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** A radio's threads from now on, and what they allocate in a talk burst. */
public final class Footprint {
    private static final int FRAMES = 250;

    private final Desk desk;
    private final RadioProcess radio;
    private final Set<String> threads;

    public Footprint(Desk desk, RadioProcess radio) throws Exception {
        this.desk = desk;
        this.radio = radio;
        threads = threads();
    }

    /** Lets a burst that has begun warm the two up, and then watches them for five seconds. */
    public static void assertSteady(Footprint talker, Footprint listener) throws Exception {
        talker.radio.status();
        listener.radio.status();
        Thread.sleep(3000);
        RadioEvent talkerBefore = talker.radio.status();
        RadioEvent listenerBefore = listener.radio.status();
        Thread.sleep(FRAMES * 20 + 500);
        talker.assertNothingAddedSince(talkerBefore);
        RadioEvent listenerAfter = listener.assertNothingAddedSince(listenerBefore);
        assertThat(listenerAfter.growth(listenerBefore, "counters", "packets-received"))
                .isGreaterThan(FRAMES / 2);
    }

    private RadioEvent assertNothingAddedSince(RadioEvent before) throws Exception {
        RadioEvent after = radio.status();
        // The smallest object has 16 bytes. The JIT compiler resolves a few constants on the thread that it overtakes.
        for (String thread : List.of("core", "capture", "playout", "worker")) {
            assertThat(after.growth(before, "allocated-bytes", thread))
                    .as("%s's %s", radio.name(), thread)
                    .isLessThan(FRAMES * 8);
        }
        assertThat(threads()).isSubsetOf(threads);
        return after;
    }

    private Set<String> threads() throws Exception {
        return desk.shell("ls /proc/" + radio.process().pid() + "/task").lines().collect(Collectors.toSet());
    }
}
