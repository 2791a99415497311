/** The {@code hil} command. */
@NullMarked
package io.talkaround.hil.command;

import org.jspecify.annotations.NullMarked;
