package io.talkaround.hil.sim;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.management.ManagementFactory;
import org.junit.jupiter.api.Test;

/** Counts bytes, not time, so that a loaded machine cannot fail it. */
class ScalingTest {
    private record Cost(double bytesPerRadio, double bytesPerPacket) {}

    @Test
    void aRadioAndAPacketCostNoMoreAmong200RadiosThanAmong20() {
        costWith(2); // loads the classes
        Cost few = costWith(20);
        Cost many = costWith(200);
        assertThat(many.bytesPerRadio()).isLessThan(1.1 * few.bytesPerRadio());
        assertThat(many.bytesPerPacket()).isLessThan(1.5 * few.bytesPerPacket());
    }

    private static Cost costWith(int radios) {
        Figures figures = new Figures();
        long before = allocated();
        Simulation simulation =
                new Simulation(new Scenario(1, radios, 0.25, 0.1, 0.01, 10, 1, 2), Defect.NONE, figures, null);
        long switchedOn = allocated();
        simulation.run();
        double packets = (double) figures.countOf(Figures.Count.PACKETS_RECEIVED);
        return new Cost((double) (switchedOn - before) / radios, (double) (allocated() - switchedOn) / packets);
    }

    private static long allocated() {
        return ((com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean()).getCurrentThreadAllocatedBytes();
    }
}
