/** The case that flashes a running radio. */
@NullMarked
package io.talkaround.hil.flashcase;

import org.jspecify.annotations.NullMarked;
