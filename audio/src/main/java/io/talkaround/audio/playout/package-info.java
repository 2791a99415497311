/** From coded frames to the speaker: jitter buffers, tones, replay and the mixer. */
@NullMarked
package io.talkaround.audio.playout;

import org.jspecify.annotations.NullMarked;
