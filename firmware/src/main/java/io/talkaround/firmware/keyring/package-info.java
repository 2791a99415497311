/** The keys that a radio holds, in memory and in its state directory. */
@NullMarked
package io.talkaround.firmware.keyring;

import org.jspecify.annotations.NullMarked;
