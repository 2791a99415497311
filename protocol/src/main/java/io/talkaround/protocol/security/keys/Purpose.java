package io.talkaround.protocol.security.keys;

/** What a key is for. The ordinal is the tag in the top four bits of its ID (TS 33.180 annex G). */
@SuppressWarnings("EnumOrdinal")
public enum Purpose {
    GMK,
    PCK,
    CSK,
    SPK,
    MKFC,
    MSCCK,
    MUSIK;

    static final int UNTAGGED = 0x0FFF_FFFF;

    public boolean tags(int keyId) {
        return keyId >>> 28 == ordinal();
    }

    int tag(int bits) {
        return ordinal() << 28 | (bits & UNTAGGED);
    }
}
