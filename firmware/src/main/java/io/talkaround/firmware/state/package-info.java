/** What the radio remembers while it is switched off. */
@NullMarked
package io.talkaround.firmware.state;

import org.jspecify.annotations.NullMarked;
