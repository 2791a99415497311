/** The man-machine interface: one line in, one JSON object per line out. */
@NullMarked
package io.talkaround.firmware.mmi;

import org.jspecify.annotations.NullMarked;
