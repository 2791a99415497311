/** From words to sound. */
@NullMarked
package io.talkaround.audio.synthesis;

import org.jspecify.annotations.NullMarked;
