package io.talkaround.hil.sim;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;

/** What a simulation takes: memory to switch its radios on, and then time and memory for each packet that one receives. */
public record Cost(double bytesAtStart, double nsPerPacket, double bytesPerPacket) {
    public static Cost of(int radios, double minutes) {
        ThreadMXBean thread = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        Figures figures = new Figures();
        long before = thread.getCurrentThreadAllocatedBytes();
        Simulation simulation =
                new Simulation(new Scenario(1, radios, minutes, 0.1, 0.01, 10, 1, 2), Defect.NONE, figures, null);
        long switchedOn = thread.getCurrentThreadAllocatedBytes(), startNs = thread.getCurrentThreadCpuTime();
        simulation.run();
        double packets = (double) figures.countOf(Figures.Count.PACKETS_RECEIVED);
        return new Cost(
                (double) (switchedOn - before),
                (thread.getCurrentThreadCpuTime() - startNs) / packets,
                (thread.getCurrentThreadAllocatedBytes() - switchedOn) / packets);
    }
}
