/** Streams of octets to a device: serial ports and plain character devices. */
@NullMarked
package io.talkaround.hal.wire;

import org.jspecify.annotations.NullMarked;
