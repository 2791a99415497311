/** GPIO lines through Pi4J, on the kernel's character devices. */
@NullMarked
package io.talkaround.hal.gpio;

import org.jspecify.annotations.NullMarked;
