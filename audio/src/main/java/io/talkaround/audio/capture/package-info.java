/** From the microphone to coded frames. */
@NullMarked
package io.talkaround.audio.capture;

import org.jspecify.annotations.NullMarked;
