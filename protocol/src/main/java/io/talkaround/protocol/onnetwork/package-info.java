/** The library's on-network client. The bearer that works through a server is in the packages below. */
@NullMarked
package io.talkaround.protocol.onnetwork;

import org.jspecify.annotations.NullMarked;
