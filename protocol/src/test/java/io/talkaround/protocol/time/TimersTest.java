package io.talkaround.protocol.time;

import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.protocol.config.TimerName;
import io.talkaround.protocol.config.Timing;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TimersTest {
    private static final long MS = 1_000_000;

    private final Timers timers = new Timers(Timing.DEFAULTS);

    @Property(seed = "1", tries = 100)
    void timersExpireByDeadlineThenInTheOrderStarted(@ForAll long seed) {
        Random random = new Random(seed);
        Timers heap = new Timers(Timing.DEFAULTS);
        List<Integer> expired = new ArrayList<>();
        List<Timer> all = IntStream.range(0, 150)
                .mapToObj(i -> heap.timer("T", Duration.ZERO, () -> expired.add(i)))
                .toList();
        Map<Integer, Integer> running = new LinkedHashMap<>();
        for (int step = 0; step < 500; step++) {
            int which = random.nextInt(all.size());
            running.remove(which);
            if (random.nextInt(4) == 0) {
                all.get(which).stop();
            } else {
                running.put(which, random.nextInt(40));
                all.get(which).startFor(running.get(which));
            }
        }
        heap.setTime(40);
        heap.runExpired();
        assertThat(expired)
                .isEqualTo(running.keySet().stream()
                        .sorted(Comparator.comparing(running::get))
                        .toList());
        assertThat(heap.nextDeadlineNs()).isEqualTo(Timers.NEVER);
    }

    @ParameterizedTest
    @CsvSource({"39, 40", "40, 80", "55, 80", "290, 320", "291, 331"})
    void aRepeatKeepsItsBeatUnlessItIsVeryLate(long nowMs, long nextMs) {
        Timer[] repeat = new Timer[1];
        repeat[0] = timers.timer(TimerName.TFG3, () -> repeat[0].start());
        repeat[0].start();
        timers.setTime(nowMs * MS);
        timers.runExpired();
        assertThat(timers.nextDeadlineNs()).isEqualTo(nextMs * MS);
    }
}
