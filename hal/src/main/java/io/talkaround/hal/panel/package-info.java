/** The radio's buttons, knob, lamps and amplifier switch, and the thread that works them. */
@NullMarked
package io.talkaround.hal.panel;

import org.jspecify.annotations.NullMarked;
