/** Keys: the radio's ring of them, the lab's key manager, and the key that it shares with its server. */
@NullMarked
package io.talkaround.firmware.keys;

import org.jspecify.annotations.NullMarked;
