/** A simulated LTE modem on pseudo-terminals. It shares no code with the drivers that it tests. */
@NullMarked
package io.talkaround.hil.modem;

import org.jspecify.annotations.NullMarked;
