package io.talkaround.firmware.keys.ring;

import static java.util.Objects.requireNonNull;

import io.talkaround.hal.HalException;
import io.talkaround.hal.cipher.NettleGcm;
import io.talkaround.protocol.security.srtp.Gcm;
import org.jspecify.annotations.Nullable;

/** The system's cipher, loaded when it is first needed. */
public final class SystemCipher implements Gcm {
    private @Nullable NettleGcm nettle;

    /** At boot, so that a missing library is found then and not in a call. */
    public void load() throws HalException {
        if (nettle == null) nettle = new NettleGcm();
    }

    @Override
    public void seal(byte[] key, byte[] iv, byte[] data, int associated, int length) {
        loaded().seal(key, iv, data, associated, length);
    }

    @Override
    public boolean open(byte[] key, byte[] iv, byte[] data, int associated, int length) {
        return loaded().open(key, iv, data, associated, length);
    }

    public void forgetKey() {
        if (nettle != null) nettle.forgetKey();
    }

    private NettleGcm loaded() {
        try {
            load();
            return requireNonNull(nettle);
        } catch (HalException absent) {
            throw new IllegalStateException(absent.getMessage(), absent);
        }
    }
}
