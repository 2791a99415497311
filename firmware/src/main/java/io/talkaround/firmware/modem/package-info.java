/** The board's modem and GNSS receiver, fitted to the radio. */
@NullMarked
package io.talkaround.firmware.modem;

import org.jspecify.annotations.NullMarked;
