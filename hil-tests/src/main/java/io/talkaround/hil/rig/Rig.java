package io.talkaround.hil.rig;

import io.talkaround.hil.process.Launcher;
import io.talkaround.hil.process.LoopbackNet;
import java.time.Duration;
import java.util.List;

/**
 * What a rig file says.
 *
 * @param description for the report
 * @param tolerance how much later than its timer something may come
 */
public record Rig(String description, Duration tolerance, Rig.Builder builder) {
    /** Under the 1 s of T201 and T205 in the tests, so that a missed period shows. */
    static final Duration TOLERANCE = Duration.ofMillis(750);

    /** Sets a rig up afresh. */
    public interface Builder {
        Site setUp() throws BrokenRig;
    }

    /** The default: this build, twice, on this machine. */
    public static Rig loopback() {
        return loopback(TOLERANCE, thisBuild(), thisBuild());
    }

    static Rig loopback(Duration tolerance, List<String> device, List<String> simulator) {
        return new Rig("two processes on loopback", tolerance, () -> {
            LoopbackNet net = LoopbackNet.random();
            return new Site(
                    new Board("the device", List.of(), device, "lo", net.host(1)),
                    new Board("SS-UE1", List.of(), simulator, "lo", net.host(2)),
                    net.multicast(),
                    () -> {});
        });
    }

    static List<String> thisBuild() {
        return Launcher.talkaround(List.of());
    }
}
