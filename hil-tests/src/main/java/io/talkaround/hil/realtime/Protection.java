package io.talkaround.hil.realtime;

import java.util.Locale;

/** Whether a case runs with keys. The word is that of a codeplug, and names the sections of a case that then count. */
public enum Protection {
    NONE,
    SRTP;

    public String word() {
        return name().toLowerCase(Locale.ROOT);
    }
}
