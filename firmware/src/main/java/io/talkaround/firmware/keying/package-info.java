/** The lab key manager, {@code talkaround keys}. A running radio uses none of it. */
@NullMarked
package io.talkaround.firmware.keying;

import org.jspecify.annotations.NullMarked;
