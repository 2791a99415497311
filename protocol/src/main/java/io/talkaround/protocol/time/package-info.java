/** Timers and counters that run on the time they are handed. */
@NullMarked
package io.talkaround.protocol.time;

import org.jspecify.annotations.NullMarked;
