package io.talkaround.hal.cipher;

import com.sun.jna.Memory;
import com.sun.jna.Native;
import com.sun.jna.Pointer;
import io.talkaround.hal.HalException;
import java.nio.ByteBuffer;
import java.util.Arrays;

/** AES-128-GCM by Nettle, which uses the processor's instructions where there are any. Allocates nothing. For one thread. */
public final class NettleGcm {
    private static final String LIBRARY = "libnettle.so.8";
    private static final int IV_OCTETS = 12, TAG_OCTETS = 16;

    /** A struct gcm_aes128_ctx has 4336. */
    private static final int CONTEXT_OCTETS = 8192;

    private static final int MAX_OCTETS = 17 << 10;
    private static final byte[] NO_KEY = new byte[16];

    private static final int IV_AT = 0, TAG_AT = 16, ASSOCIATED_AT = 32, TEXT_AT = ASSOCIATED_AT + MAX_OCTETS;

    // Java fills one buffer that Nettle reads in place, since each passage to native code costs more than the cipher.
    private final ByteBuffer shared = ByteBuffer.allocateDirect(TEXT_AT + MAX_OCTETS);
    private final Pointer context, nonce, tag, associatedData, text;
    private final byte[] loadedKey = NO_KEY.clone();

    public NettleGcm() throws HalException {
        try {
            Native.register(NettleGcm.class, LIBRARY);
        } catch (LinkageError absent) {
            throw new HalException(
                    "The library " + LIBRARY
                            + " could not be loaded. Install the Debian package libnettle8, or libnettle8t64 from Debian 13 on.",
                    absent);
        }
        context = new Memory(CONTEXT_OCTETS + 16).align(16);
        Pointer start = Native.getDirectBufferPointer(shared);
        nonce = start.share(IV_AT);
        tag = start.share(TAG_AT);
        associatedData = start.share(ASSOCIATED_AT);
        text = start.share(TEXT_AT);
        forgetKey();
    }

    /** The data are {@code associated} octets, then {@code length} of text, then room for the tag. */
    public void seal(byte[] key, byte[] iv, byte[] data, int associated, int length) {
        begin(key, iv, data, associated, length);
        nettle_gcm_aes128_encrypt(context, length, text, text);
        nettle_gcm_aes128_digest(context, TAG_OCTETS, tag);
        shared.get(TEXT_AT, data, associated, length).get(TAG_AT, data, associated + length, TAG_OCTETS);
    }

    /** False, with the data as they were, if the tag is wrong. */
    public boolean open(byte[] key, byte[] iv, byte[] data, int associated, int length) {
        begin(key, iv, data, associated, length);
        nettle_gcm_aes128_decrypt(context, length, text, text);
        nettle_gcm_aes128_digest(context, TAG_OCTETS, tag);
        int difference = 0; // in a time that does not depend on where they differ
        for (int i = 0; i < TAG_OCTETS; i++) difference |= shared.get(TAG_AT + i) ^ data[associated + length + i];
        if (difference == 0) shared.get(TEXT_AT, data, associated, length);
        return difference == 0;
    }

    public void forgetKey() {
        load(NO_KEY);
    }

    private void begin(byte[] key, byte[] iv, byte[] data, int associated, int length) {
        if (!Arrays.equals(loadedKey, key)) load(key);
        shared.put(IV_AT, iv).put(ASSOCIATED_AT, data, 0, associated).put(TEXT_AT, data, associated, length);
        nettle_gcm_aes128_set_iv(context, IV_OCTETS, nonce);
        nettle_gcm_aes128_update(context, associated, associatedData);
    }

    private void load(byte[] key) {
        System.arraycopy(key, 0, loadedKey, 0, loadedKey.length);
        nettle_gcm_aes128_set_key(context, loadedKey);
    }

    // A size_t travels in a register, so a non-negative int serves for it on 32 and on 64 bits.

    private static native void nettle_gcm_aes128_set_key(Pointer context, byte[] key);

    private static native void nettle_gcm_aes128_set_iv(Pointer context, int length, Pointer iv);

    private static native void nettle_gcm_aes128_update(Pointer context, int length, Pointer data);

    private static native void nettle_gcm_aes128_encrypt(Pointer context, int length, Pointer to, Pointer from);

    private static native void nettle_gcm_aes128_decrypt(Pointer context, int length, Pointer to, Pointer from);

    private static native void nettle_gcm_aes128_digest(Pointer context, int length, Pointer tag);
}
