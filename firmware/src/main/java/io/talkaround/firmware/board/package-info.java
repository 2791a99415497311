/** Board files, and the fitting of the devices that they describe to a radio. */
@NullMarked
package io.talkaround.firmware.board;

import org.jspecify.annotations.NullMarked;
