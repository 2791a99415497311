/** Off-network broadcast group call control (TS 24.379 10.3). */
@NullMarked
package io.talkaround.protocol.offnetwork.broadcast;

import org.jspecify.annotations.NullMarked;
