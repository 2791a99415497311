/** The manual page and the shell completion of the Debian package. */
@NullMarked
package io.talkaround.hil.manual;

import org.jspecify.annotations.NullMarked;
