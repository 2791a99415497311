/** What the radio says to a user who cannot look at it. */
@NullMarked
package io.talkaround.firmware.prompts;

import org.jspecify.annotations.NullMarked;
