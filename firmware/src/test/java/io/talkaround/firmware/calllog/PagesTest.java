package io.talkaround.firmware.calllog;

import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.firmware.state.FailingDisk;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class PagesTest {
    @Test
    void powerCutsLoseNothingThatWasStoredAndTheLogStaysBounded() throws IOException {
        Random random = new Random(16);
        FailingDisk disk = new FailingDisk();
        List<String> faults = new ArrayList<>();
        int next = 0, cuts = 0;
        for (int round = 0; round < 300; round++) {
            int offered = next + 1 + random.nextInt(250);
            Queue<String> lines = new ArrayDeque<>(numbers(next, offered));
            disk.cutPowerAfter(random.nextInt(14));
            try {
                new Pages(disk, faults::add).append(lines);
            } catch (FailingDisk.PowerCut cut) {
                cuts++;
            }
            disk.restart(random);
            List<String> found = new Pages(disk, faults::add).read();
            next = found.isEmpty() ? 0 : Integer.parseInt(found.get(found.size() - 1)) + 1;
            assertThat(next).isBetween(offered - lines.size(), offered);
            assertThat(found).isEqualTo(numbers(next - found.size(), next));
            assertThat(found.size()).isBetween(Math.min(next, 3000), 3200);
        }
        assertThat(next).as("it has gone round the files").isGreaterThan(10_000);
        assertThat(cuts).isGreaterThan(100);
        assertThat(faults).isEmpty();
    }

    @Property(tries = 300, seed = "16")
    void noTextForgesAMemberOrALine(@ForAll String text) {
        String line = new Entry(Map.of("user", "\tevent=alert\n" + text)).toLine();
        assertThat(line).doesNotContainPattern("\\p{Cc}");
        assertThat(Entry.ofLine(line).members()).containsOnlyKeys("user");
    }

    private static List<String> numbers(int from, int to) {
        return IntStream.range(from, to).mapToObj(Integer::toString).toList();
    }
}
