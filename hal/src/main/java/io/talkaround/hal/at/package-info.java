/** The modem over AT commands: ITU-T V.250 and TS 27.007. */
@NullMarked
package io.talkaround.hal.at;

import org.jspecify.annotations.NullMarked;
