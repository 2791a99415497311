/** A small MCPTT server for the demo, the tests and the bench. */
@NullMarked
package io.talkaround.hil.labserver;

import org.jspecify.annotations.NullMarked;
