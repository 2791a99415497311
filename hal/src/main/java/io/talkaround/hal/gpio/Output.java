package io.talkaround.hal.gpio;

import io.talkaround.hal.HalException;

/** A claimed output, for one thread. It starts inactive, and is left so. */
public interface Output {
    void set(boolean active) throws HalException;
}
