package io.talkaround.protocol.offnetwork;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class RehearsalTest {
    @Test
    void eachRadioHearsTheOther() {
        assertThat(IntStream.range(0, 200)).allMatch(seed -> Rehearsal.run(new Random(seed)));
    }
}
