/** Positions and alerts as Cursor-on-Target, for a map such as ATAK. */
@NullMarked
package io.talkaround.firmware.cot;

import org.jspecify.annotations.NullMarked;
