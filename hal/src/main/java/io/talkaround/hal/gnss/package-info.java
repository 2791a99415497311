/** Position and UTC from a receiver that speaks NMEA 0183. */
@NullMarked
package io.talkaround.hal.gnss;

import org.jspecify.annotations.NullMarked;
