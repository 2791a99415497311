/** The lab key manager, {@code talkaround keys}. A running radio uses none of it. */
@NullMarked
package io.talkaround.firmware.keys.lab;

import org.jspecify.annotations.NullMarked;
