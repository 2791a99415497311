/** The board file's [gpio] and [[input]] tables: buttons, group knob, lamps and amplifier. */
@NullMarked
package io.talkaround.firmware.buttons;

import org.jspecify.annotations.NullMarked;
