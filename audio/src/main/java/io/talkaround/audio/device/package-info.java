/** Microphones and speakers: sound cards, and WAV files that stand in for them. */
@NullMarked
package io.talkaround.audio.device;

import org.jspecify.annotations.NullMarked;
