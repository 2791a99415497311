/** Lone worker and man-down: the radio calls for help by itself. */
@NullMarked
package io.talkaround.firmware.safety;

import org.jspecify.annotations.NullMarked;
