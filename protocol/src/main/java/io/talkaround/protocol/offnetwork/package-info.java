/** The direct bearer, and the library's off-network client. Its machines are in the packages below. */
@NullMarked
package io.talkaround.protocol.offnetwork;

import org.jspecify.annotations.NullMarked;
