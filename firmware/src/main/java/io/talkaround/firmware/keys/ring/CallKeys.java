package io.talkaround.firmware.keys.ring;

import io.talkaround.firmware.cli.Failure;
import io.talkaround.firmware.state.Disk;
import io.talkaround.firmware.state.StoredIndices;
import io.talkaround.firmware.thread.EventLoop;
import io.talkaround.firmware.thread.Worker;
import io.talkaround.hal.HalException;
import io.talkaround.protocol.config.Profile;
import io.talkaround.protocol.security.srtp.Security;
import io.talkaround.protocol.security.srtp.Vault;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/** Gives the protocol the radio's keys, its cipher and its packet indices. */
public final class CallKeys {
    public final KeyRing ring;
    private final Profile profile;
    private final SystemCipher cipher = new SystemCipher();
    private final StoredIndices indices;

    public CallKeys(
            Profile profile,
            @Nullable Disk disk,
            Worker worker,
            EventLoop loop,
            LongSupplier utcSeconds,
            RandomGenerator random,
            Consumer<String> fault) {
        this.profile = profile;
        ring = new KeyRing(profile.user().id(), disk, worker, loop, utcSeconds, fault);
        indices = new StoredIndices(disk, worker::submit, random, fault);
    }

    public Vault vault() {
        return new Vault(ring, cipher, indices);
    }

    public void serve(Security security) throws Failure {
        ring.onChange(security::onKeysChanged);
        ring.onWipe(cipher::forgetKey);
        // With identity keys alone it still takes protected private calls.
        if (!profile.protectsCalls() && ring.held().domain() == null) return;
        try {
            cipher.load();
        } catch (HalException absent) {
            throw Failure.jobFailed(absent.getMessage());
        }
        indices.reserve();
        security.rehearse();
    }
}
