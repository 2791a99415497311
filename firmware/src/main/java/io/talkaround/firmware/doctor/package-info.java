/** {@code talkaround doctor}. */
@NullMarked
package io.talkaround.firmware.doctor;

import org.jspecify.annotations.NullMarked;
