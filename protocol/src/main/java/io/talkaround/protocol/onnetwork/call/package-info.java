/** The network bearer: calls and alerts through a server (TS 24.379 10.1, 11.1, 12.1). */
@NullMarked
package io.talkaround.protocol.onnetwork.call;

import org.jspecify.annotations.NullMarked;
