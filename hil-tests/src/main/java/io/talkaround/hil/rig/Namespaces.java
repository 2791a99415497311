package io.talkaround.hil.rig;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * Two network namespaces on a bridge in a third. They belong to a user namespace, so they need no privilege, and each is
 * held by a process that ends with its input, so nothing outlives the rig.
 */
final class Namespaces {
    private static final String LINK = "air";
    private static final List<String> HOLD = List.of("sh", "-c", "echo held; exec cat");

    private final List<Process> holders = new ArrayList<>();

    private Namespaces() {}

    static Site setUp(List<String> device, List<String> simulator) throws BrokenRig {
        Namespaces all = new Namespaces();
        try {
            Process holder = all.hold(List.of(), "-rn");
            Board bridge = new Board("the bridge", enter(holder), List.of(), LINK, "");
            // With no querier on the link, a snooping bridge would forget the group.
            ip(bridge, "link add " + LINK + " type bridge mcast_snooping 0", "link set " + LINK + " up");
            Board first = all.attach(bridge, "the device", device, 1);
            Board second = all.attach(bridge, "SS-UE1", simulator, 2);
            for (Board board : List.of(bridge, first, second)) awaitCarrier(board);
            return new Site(first, second, RigFile.MULTICAST, all::release);
        } catch (BrokenRig broken) {
            all.release();
            throw broken;
        }
    }

    private Board attach(Board bridge, String name, List<String> talkaround, int number) throws BrokenRig {
        Process holder = hold(bridge.command(), "-n");
        Board board = new Board(name, enter(holder), talkaround, LINK, "192.0.2." + number);
        ip(
                bridge,
                "link add port" + number + " type veth peer name " + LINK + " netns " + holder.pid(),
                "link set port" + number + " master " + LINK + " up");
        ip(board, "address add " + board.address() + "/24 dev " + LINK, "link set " + LINK + " up", "link set lo up");
        return board;
    }

    private Process hold(List<String> within, String kinds) throws BrokenRig {
        List<String> line = Stream.of(within, List.of("unshare", kinds), HOLD)
                .flatMap(List::stream)
                .toList();
        String said;
        try {
            Process holder = new ProcessBuilder(line).redirectErrorStream(true).start();
            holders.add(holder);
            said = holder.inputReader(UTF_8).readLine();
            if ("held".equals(said)) return holder;
        } catch (IOException trouble) {
            said = trouble.getMessage();
        }
        throw new BrokenRig("A network namespace cannot be made (" + said + "). This rig needs 'unshare -rn' to work.");
    }

    private static List<String> enter(Process holder) {
        return List.of("nsenter", "--target", Long.toString(holder.pid()), "--user", "--net", "--preserve-credentials");
    }

    private static void ip(Board board, String... commands) throws BrokenRig {
        board.run((String.join("\n", commands) + "\n").getBytes(UTF_8), "ip", "-batch", "-");
    }

    /** The kernel takes up to a second to notice a carrier. */
    private static void awaitCarrier(Board board) throws BrokenRig {
        board.run(new byte[0], "sh", "-c", "until ip link show " + LINK + " | grep -q 'state UP'; do sleep 0.1; done");
    }

    private void release() {
        holders.forEach(Process::destroy);
    }
}
