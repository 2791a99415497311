/** Reading and writing WAV files. */
@NullMarked
package io.talkaround.audio.wav;

import org.jspecify.annotations.NullMarked;
