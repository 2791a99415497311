package io.talkaround.hal.panel;

import io.talkaround.hal.gpio.Kernel;
import io.talkaround.hal.input.Code;
import io.talkaround.hal.input.DeviceName;
import io.talkaround.hal.input.EventNode;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Finds and holds the event nodes of one input device: each that has its name and one of the codes that it needs. */
final class Nodes {
    static final int MOST = 16;

    enum Cause {
        ABSENT,
        REFUSED,
        GRABBED,
        LACKING
    }

    record Trouble(Cause cause, String text) {}

    final List<EventNode> open = new ArrayList<>();
    private final Kernel kernel;
    private final Mapping mapping;
    private final List<Code> codes;

    Nodes(Kernel kernel, Mapping mapping) {
        this.kernel = kernel;
        this.mapping = mapping;
        codes = new ArrayList<>(mapping.keys().values());
        if (mapping.selector() != null) codes.add(mapping.selector());
    }

    /** Adds those that have come to the end of {@link #open}. Returns why a code is still on none, if one is. */
    @Nullable
    Trouble search() {
        DeviceName device = mapping.device();
        boolean seen = !open.isEmpty();
        Trouble refusal = null;
        for (String path : device.candidates(kernel)) {
            if (open.size() == MOST || open.stream().anyMatch(node -> node.path.equals(path))) continue;
            EventNode node = new EventNode(kernel, path);
            int result = node.open();
            boolean named = result >= 0 && device.means(node.name());
            boolean wanted = named && codes.stream().anyMatch(node::has);
            seen |= named;
            if (wanted && grabs(node)) result = node.grab();
            if (wanted && result >= 0) open.add(node);
            else node.close();
            if (result < 0 && result != -Kernel.ENOENT && result != -Kernel.ENODEV) refusal = refusal(path, result);
        }
        List<String> lacking =
                codes.stream().filter(code -> !has(code)).map(Code::name).toList();
        if (lacking.isEmpty()) return null;
        if (refusal != null) return refusal;
        if (seen) {
            return new Trouble(
                    Cause.LACKING,
                    "The input device " + device + " has no " + String.join(", ", lacking)
                            + ". See with evtest what it sends, and correct the board file.");
        }
        return new Trouble(
                Cause.ABSENT,
                "There is no input device " + device + ". Plug it in, or correct the board file. "
                        + DeviceName.listAll(kernel));
    }

    private Trouble refusal(String path, int result) {
        String why =
                switch (-result) {
                    case Kernel.EACCES ->
                        "permission denied. Add the radio's user to the group input (sudo usermod -aG input USER) and log in"
                                + " again. As a service it needs SupplementaryGroups=input and DeviceAllow=char-input r.";
                    case Kernel.EPERM ->
                        "the service is kept from it. Install the newest package, or add DeviceAllow=char-input r.";
                    case Kernel.EBUSY ->
                        "another program has grabbed it. Stop that program, which may be another radio.";
                    case Kernel.ENOTTY, Kernel.EINVAL ->
                        "it is not an event device. Use its name, or a path with 'event' in it.";
                    default -> "the kernel reports error " + -result + ". Plug it in again.";
                };
        return new Trouble(
                result == -Kernel.EBUSY ? Cause.GRABBED : Cause.REFUSED,
                "The input device " + mapping.device() + " cannot be used at " + path + ": " + why);
    }

    boolean grabs(EventNode node) {
        return mapping.grab() == null ? !node.mayBeInDailyUse() : mapping.grab();
    }

    boolean has(Code code) {
        return open.stream().anyMatch(node -> node.has(code));
    }

    boolean isDown(Code key) {
        for (int i = 0; i < open.size(); i++) if (open.get(i).isDown(key)) return true;
        return false;
    }

    void close() {
        open.forEach(EventNode::close);
        open.clear();
    }
}
