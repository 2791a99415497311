/** Every conformance case. The tables of the real-time ones are this package's resources. */
@NullMarked
package io.talkaround.hil.catalogue;

import org.jspecify.annotations.NullMarked;
