/** The {@code talkaround flash} commands. */
@NullMarked
package io.talkaround.flash.command;

import org.jspecify.annotations.NullMarked;
