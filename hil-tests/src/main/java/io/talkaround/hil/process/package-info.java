/** Radios as separate processes, reached only through their MMI. */
@NullMarked
package io.talkaround.hil.process;

import org.jspecify.annotations.NullMarked;
