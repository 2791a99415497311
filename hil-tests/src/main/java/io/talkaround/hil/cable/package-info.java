/** A serial cable between two pseudo-terminals. */
@NullMarked
package io.talkaround.hil.cable;

import org.jspecify.annotations.NullMarked;
