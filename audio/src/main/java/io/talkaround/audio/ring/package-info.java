/** The bounded queue at which two threads meet. */
@NullMarked
package io.talkaround.audio.ring;

import org.jspecify.annotations.NullMarked;
