package io.talkaround.hil.rig;

import io.talkaround.hil.process.Launcher;
import io.talkaround.hil.process.LoopbackNet;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a rig file says.
 *
 * @param description for the report
 * @param tolerance how much later than its timer something may come; null to hold each timer to its own value
 */
public record Rig(String description, @Nullable Duration tolerance, Rig.Builder builder) {
    /** Sets a rig up afresh. */
    public interface Builder {
        Site setUp() throws BrokenRig;
    }

    /** The default: this build, twice, on this machine. */
    public static Rig loopback() {
        return loopback(null, thisBuild(), thisBuild());
    }

    static Rig loopback(@Nullable Duration tolerance, List<String> device, List<String> simulator) {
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
