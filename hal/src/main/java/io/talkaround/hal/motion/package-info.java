/** A Linux IIO accelerometer, and what it shows of its wearer. */
@NullMarked
package io.talkaround.hal.motion;

import org.jspecify.annotations.NullMarked;
