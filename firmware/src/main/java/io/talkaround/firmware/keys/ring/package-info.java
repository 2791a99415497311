/** The keys that a radio holds, in memory and in its state directory. */
@NullMarked
package io.talkaround.firmware.keys.ring;

import org.jspecify.annotations.NullMarked;
