package io.talkaround.hal.cipher;

import com.sun.jna.Memory;
import com.sun.jna.Native;
import com.sun.jna.Pointer;
import io.talkaround.hal.HalException;

/** AES-128-GCM by Nettle, which uses the processor's instructions where there are any. Allocates nothing. For one thread. */
public final class NettleGcm {
    private static final String LIBRARY = "libnettle.so.8";
    private static final int IV_OCTETS = 12, TAG_OCTETS = 16;

    /** A struct gcm_aes128_ctx has 4336. */
    private static final int CONTEXT_OCTETS = 8192;

    private static final int MAX_OCTETS = 17 << 10;
    private static final byte[] NO_KEY = new byte[16];

    private final Pointer context;
    private final Memory associatedData;
    private final Memory text;
    private final byte[] tag = new byte[TAG_OCTETS];
    private final byte[] loadedKey = NO_KEY.clone();

    public NettleGcm() throws HalException {
        try {
            Native.register(NettleGcm.class, LIBRARY);
        } catch (LinkageError absent) {
            throw new HalException(
                    "The library " + LIBRARY + " could not be loaded. Install the Debian package libnettle8.", absent);
        }
        context = new Memory(CONTEXT_OCTETS + 16).align(16);
        associatedData = new Memory(MAX_OCTETS);
        text = new Memory(MAX_OCTETS);
        forgetKey();
    }

    /** The data are {@code associated} octets, then {@code length} of text, then room for the tag. */
    public void seal(byte[] key, byte[] iv, byte[] data, int associated, int length) {
        begin(key, iv, data, associated, length);
        nettle_gcm_aes128_encrypt(context, length, text, text);
        nettle_gcm_aes128_digest(context, TAG_OCTETS, tag);
        text.read(0, data, associated, length);
        System.arraycopy(tag, 0, data, associated + length, TAG_OCTETS);
    }

    /** False, with the data as they were, if the tag is wrong. */
    public boolean open(byte[] key, byte[] iv, byte[] data, int associated, int length) {
        begin(key, iv, data, associated, length);
        nettle_gcm_aes128_decrypt(context, length, text, text);
        nettle_gcm_aes128_digest(context, TAG_OCTETS, tag);
        if (!isEqual(tag, data, associated + length)) return false;
        text.read(0, data, associated, length);
        return true;
    }

    public void forgetKey() {
        load(NO_KEY);
    }

    private void begin(byte[] key, byte[] iv, byte[] data, int associated, int length) {
        if (!isEqual(loadedKey, key, 0)) load(key);
        associatedData.write(0, data, 0, associated);
        text.write(0, data, associated, length);
        nettle_gcm_aes128_set_iv(context, IV_OCTETS, iv);
        nettle_gcm_aes128_update(context, associated, associatedData);
    }

    private void load(byte[] key) {
        System.arraycopy(key, 0, loadedKey, 0, loadedKey.length);
        nettle_gcm_aes128_set_key(context, loadedKey);
    }

    /** In a time that does not depend on where they differ. */
    private static boolean isEqual(byte[] expected, byte[] found, int at) {
        int difference = 0;
        for (int i = 0; i < expected.length; i++) difference |= expected[i] ^ found[at + i];
        return difference == 0;
    }

    // A size_t travels in a register, so a non-negative int serves for it on 32 and on 64 bits.

    private static native void nettle_gcm_aes128_set_key(Pointer context, byte[] key);

    private static native void nettle_gcm_aes128_set_iv(Pointer context, int length, byte[] iv);

    private static native void nettle_gcm_aes128_update(Pointer context, int length, Pointer data);

    private static native void nettle_gcm_aes128_encrypt(Pointer context, int length, Pointer to, Pointer from);

    private static native void nettle_gcm_aes128_decrypt(Pointer context, int length, Pointer to, Pointer from);

    private static native void nettle_gcm_aes128_digest(Pointer context, int length, byte[] tag);
}
