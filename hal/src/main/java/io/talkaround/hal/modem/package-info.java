/** An LTE modem in the radio's words, whatever protocol it speaks. */
@NullMarked
package io.talkaround.hal.modem;

import org.jspecify.annotations.NullMarked;
