/** Linux input devices (evdev): finding them, and reading their keys and axes. */
@NullMarked
package io.talkaround.hal.input;

import org.jspecify.annotations.NullMarked;
