/** The codeplug: who this radio is and whom it talks to. */
@NullMarked
package io.talkaround.firmware.codeplug;

import org.jspecify.annotations.NullMarked;
