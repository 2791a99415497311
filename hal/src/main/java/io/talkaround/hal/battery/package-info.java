/** The battery's voltage, and what it means. */
@NullMarked
package io.talkaround.hal.battery;

import org.jspecify.annotations.NullMarked;
