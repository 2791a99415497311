/** Off-network broadcast group call control (TS 24.379 10.3). */
@NullMarked
package io.talkaround.protocol.broadcast;

import org.jspecify.annotations.NullMarked;
