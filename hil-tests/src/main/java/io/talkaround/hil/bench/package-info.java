/** The figures of docs/performance.md, measured on real firmware processes. */
@NullMarked
package io.talkaround.hil.bench;

import org.jspecify.annotations.NullMarked;
