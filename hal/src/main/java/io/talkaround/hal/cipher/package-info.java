/** The system's AES-GCM. */
@NullMarked
package io.talkaround.hal.cipher;

import org.jspecify.annotations.NullMarked;
