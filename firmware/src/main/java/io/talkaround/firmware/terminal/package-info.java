/** The keyboard and the status line of the desktop board. */
@NullMarked
package io.talkaround.firmware.terminal;

import org.jspecify.annotations.NullMarked;
