/** The entry point. */
@NullMarked
package io.talkaround.firmware;

import org.jspecify.annotations.NullMarked;
