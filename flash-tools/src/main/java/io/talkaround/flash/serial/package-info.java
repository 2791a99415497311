/** Flashing over a serial cable: the frames, the bench's end and the radio's. */
@NullMarked
package io.talkaround.flash.serial;

import org.jspecify.annotations.NullMarked;
