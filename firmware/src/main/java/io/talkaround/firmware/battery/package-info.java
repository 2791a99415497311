/** The board file's [battery] table: warnings, and care of the storage as the power runs out. */
@NullMarked
package io.talkaround.firmware.battery;

import org.jspecify.annotations.NullMarked;
