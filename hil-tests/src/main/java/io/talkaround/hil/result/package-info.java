/** What a conformance case is, and what comes of running one. */
@NullMarked
package io.talkaround.hil.result;

import org.jspecify.annotations.NullMarked;
