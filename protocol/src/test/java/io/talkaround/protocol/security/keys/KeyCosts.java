package io.talkaround.protocol.security.keys;

import com.sun.management.ThreadMXBean;
import io.talkaround.protocol.common.Octets;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.Callable;
import java.util.random.RandomGenerator;

/** Prints the figures of docs/keys.md. */
public final class KeyCosts {
    private static final int RUNS = 9;

    private KeyCosts() {}

    public static void main(String[] args) throws Exception {
        String user = "sip:ann@example.org";
        long now = 1_800_000_000;
        RandomGenerator random = new SplittableRandom(1);
        Kms kms = Kms.create("kms.example.org", 2_592_000, random);
        IdentityKeys set = kms.issue(user, kms.domain().periodAt(now), random);
        HeldKeys keys = HeldKeys.NONE.with(kms.domain(), List.of(set));
        TrafficKey pck = TrafficKey.create(Purpose.PCK, random);
        Callable<Octets> create =
                () -> IMessage.create(keys, user, user, pck, List.of(), IMessage.Identities.HIDDEN, now, random);
        Octets message = create.call();
        measure("create", create);
        measure("open", () -> IMessage.parse(message).open(keys, user, user, Purpose.PCK));
        measure("validate", () -> KeyCheck.keySet(kms.domain(), set));
        measure("issue", () -> kms.issue(user, 1, random));
    }

    private static void measure(String name, Callable<?> work) throws Exception {
        ThreadMXBean thread = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        long ns = thread.getCurrentThreadCpuTime();
        long bytes = thread.getCurrentThreadAllocatedBytes();
        for (int i = 0; i < RUNS; i++) work.call();
        System.out.printf(
                "%s: %d ms, %d KiB%n",
                name,
                (thread.getCurrentThreadCpuTime() - ns) / RUNS / 1_000_000,
                (thread.getCurrentThreadAllocatedBytes() - bytes) / RUNS / 1024);
    }
}
