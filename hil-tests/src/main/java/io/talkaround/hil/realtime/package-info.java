/** Runs step tables in real time, against the firmware on one board and a scripted peer on the other. */
@NullMarked
package io.talkaround.hil.realtime;

import org.jspecify.annotations.NullMarked;
