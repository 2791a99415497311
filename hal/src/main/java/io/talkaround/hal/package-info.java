/** The board in a radio's words: buttons, lamps, modem, position and watchdog. */
@NullMarked
package io.talkaround.hal;

import org.jspecify.annotations.NullMarked;
