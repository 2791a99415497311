package io.talkaround.hil.sim;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

/** Counts bytes, not time, so that a loaded machine cannot fail it. */
class ScalingTest {
    @Test
    void aRadioAndAPacketCostNoMoreAmong200RadiosThanAmong20() {
        Cost.of(2, 0.25); // loads the classes
        Cost few = Cost.of(20, 0.25);
        Cost many = Cost.of(200, 0.25);
        assertThat(many.bytesAtStart()).isLessThan(11 * few.bytesAtStart());
        assertThat(many.bytesPerPacket()).isLessThan(1.5 * few.bytesPerPacket());
    }
}
