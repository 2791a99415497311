/** A simulated accelerometer, and the movements of its wearer. */
@NullMarked
package io.talkaround.hil.motion;

import org.jspecify.annotations.NullMarked;
