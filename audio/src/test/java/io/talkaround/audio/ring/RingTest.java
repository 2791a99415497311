package io.talkaround.audio.ring;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;

class RingTest {
    private final Ring<int[]> ring = new Ring<>(3, () -> new int[1]);

    @Test
    void aFullRingRefusesAndCountsAndKeepsWhatItHas() {
        for (int i = 1; i <= 3; i++) {
            ring.claim()[0] = i;
            ring.publish();
        }
        assertThat(ring.claim()).isNull();
        assertThat(ring.dropped()).isEqualTo(1);
        assertThat(ring.peek()).containsExactly(1);
        ring.release();
        assertThat(ring.claim()).isNotNull();
    }

    @Test
    void aClaimedSlotIsUnseenUntilPublished() {
        ring.claim()[0] = 1;
        assertThat(ring.peek()).isNull();
    }

    @Test
    void everythingCrossesBetweenThreadsInOrder() throws InterruptedException {
        Thread producer = new Thread(() -> {
            for (int i = 0; i < 2000; i++) {
                while (ring.isFull()) LockSupport.parkNanos(1000);
                ring.claim()[0] = i;
                ring.publish();
            }
        });
        producer.start();
        for (int i = 0; i < 2000; i++) {
            while (ring.isEmpty()) LockSupport.parkNanos(1000);
            assertThat(ring.peek()).containsExactly(i);
            ring.release();
        }
        producer.join();
    }
}
