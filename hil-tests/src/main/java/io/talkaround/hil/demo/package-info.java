/** A call between real radio processes, to be watched and listened to. */
@NullMarked
package io.talkaround.hil.demo;

import org.jspecify.annotations.NullMarked;
