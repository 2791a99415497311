/** Signal processing: gain control, noise suppression, resampling and finding pauses. */
@NullMarked
package io.talkaround.audio.dsp;

import org.jspecify.annotations.NullMarked;
