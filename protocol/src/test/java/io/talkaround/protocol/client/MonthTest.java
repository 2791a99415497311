package io.talkaround.protocol.client;

import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.protocol.networkbench.NetworkBench;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Thirty days of calls, changes of mode, lost links and steps of the clock, in virtual time. */
class MonthTest {
    private static final long HOUR_MS = 3_600_000;

    @Test
    void theRadioHoldsNoMoreAtTheEndThanOnTheThirdDay() throws Exception {
        NetworkBench bench = NetworkBench.inService();
        Random random = new Random(30);
        long onTheThirdDay = 0;
        for (int day = 1; day <= 30; day++) {
            for (int hour = 0; hour < 24; hour++) {
                bench.clockStepSeconds = random.nextInt(3) == 0 ? random.nextLong(-1_700_000_000, 1_700_000_000) : 0;
                for (int step = 0; step < 60; step++)
                    bench.after(RandomWalkTest.INPUTS.get(random.nextInt(RandomWalkTest.INPUTS.size())));
                comeToRest(bench);
                talk(bench);
            }
            if (day == 3) onTheThirdDay = objectsHeldBy(bench.radio);
        }
        // The RTP sequence number has wrapped once, and the timestamp nine times.
        assertThat(bench.server.datagrams + bench.directLink.datagrams.size()).isGreaterThan(1 << 16);
        assertThat(bench.server.ports).isEmpty();
        assertThat(objectsHeldBy(bench.radio)).isGreaterThan(200).isLessThanOrEqualTo(onTheThirdDay + 20);
    }

    private static void comeToRest(NetworkBench bench) {
        bench.after("release, lost, link up, cancel alert, " + "hang up, ".repeat(3)
                + "medic, downgrade, hang up, fire, downgrade, hang up");
        bench.waitMs(HOUR_MS);
    }

    /** It still works, every hour. */
    private static void talk(NetworkBench bench) {
        int before = bench.directLink.datagrams.size();
        bench.after("press, 400 ms");
        for (int frame = 0; frame < 100; frame++) bench.after("speaks, 20 ms");
        assertThat(bench.directLink.datagrams.size() - before).isGreaterThan(100);
        bench.after("release, hang up, 60000 ms, " + NetworkBench.SERVED + ", 11000 ms");
    }

    /** Through the product's own classes and the JDK's collections, and not through the test's devices. */
    private static long objectsHeldBy(Object root) throws IllegalAccessException {
        Set<Object> seen = Collections.newSetFromMap(new IdentityHashMap<>());
        Deque<Object> next = new ArrayDeque<>(List.of(root));
        while (!next.isEmpty()) {
            Object one = next.remove();
            if (seen.add(one))
                partsOf(one, root).stream().filter(Objects::nonNull).forEach(next::add);
        }
        return seen.size();
    }

    private static List<?> partsOf(Object one, Object product) throws IllegalAccessException {
        if (one instanceof Object[] array) return Arrays.asList(array);
        if (one instanceof Collection<?> collection) return new ArrayList<>(collection);
        if (one instanceof Map<?, ?> map)
            return Stream.concat(map.keySet().stream(), map.values().stream()).toList();
        List<Object> parts = new ArrayList<>();
        for (Class<?> type = one.getClass();
                type.getProtectionDomain().equals(product.getClass().getProtectionDomain());
                type = type.getSuperclass()) {
            for (Field field : type.getDeclaredFields()) {
                if (!field.getType().isPrimitive()
                        && !Modifier.isStatic(field.getModifiers())
                        && field.trySetAccessible()) parts.add(field.get(one));
            }
        }
        return parts;
    }
}
