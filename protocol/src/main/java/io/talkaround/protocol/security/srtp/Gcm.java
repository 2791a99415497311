package io.talkaround.protocol.security.srtp;

/** AES-128-GCM, in place. The data are {@code associated} octets, then {@code length} of text, then the tag. */
public interface Gcm {
    int IV_OCTETS = 12;
    int TAG_OCTETS = 16;

    void seal(byte[] key, byte[] iv, byte[] data, int associated, int length);

    /** False if the tag is wrong, and then the data are of no use. */
    boolean open(byte[] key, byte[] iv, byte[] data, int associated, int length);
}
