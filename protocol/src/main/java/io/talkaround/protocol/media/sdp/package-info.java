/** The session description of an off-network call (TS 24.379 10.2.1.1.2, 11.2.1.1.2). */
@NullMarked
package io.talkaround.protocol.media.sdp;

import org.jspecify.annotations.NullMarked;
