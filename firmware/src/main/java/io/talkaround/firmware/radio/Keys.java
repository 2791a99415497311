package io.talkaround.firmware.radio;

import io.talkaround.firmware.cli.Failure;
import io.talkaround.firmware.keyring.KeyRing;
import io.talkaround.firmware.keyring.SystemCipher;
import io.talkaround.firmware.state.StoredIndices;
import io.talkaround.firmware.thread.EventLoop;
import io.talkaround.firmware.thread.Worker;
import io.talkaround.hal.HalException;
import io.talkaround.protocol.config.Profile;
import io.talkaround.protocol.host.Vault;
import io.talkaround.protocol.srtp.Security;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import java.util.random.RandomGenerator;

/** Gives the protocol the radio's keys, its cipher and its packet indices. */
final class Keys {
    final KeyRing ring;
    private final Profile profile;
    private final SystemCipher cipher = new SystemCipher();
    private final StoredIndices indices;

    Keys(
            Setup setup,
            Worker worker,
            EventLoop loop,
            LongSupplier utcSeconds,
            RandomGenerator random,
            Consumer<String> fault) {
        profile = setup.codeplug().profile();
        ring = new KeyRing(profile.user().id(), setup.disk(), worker, loop, utcSeconds, fault);
        indices = new StoredIndices(setup.disk(), worker::submit, random, fault);
    }

    Vault vault() {
        return new Vault(ring, cipher, indices);
    }

    void serve(Security security) throws Failure {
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
