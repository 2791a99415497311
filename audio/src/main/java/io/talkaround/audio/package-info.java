/** What all of the audio path shares: its sample format, its one exception and its native libraries. */
@NullMarked
package io.talkaround.audio;

import org.jspecify.annotations.NullMarked;
