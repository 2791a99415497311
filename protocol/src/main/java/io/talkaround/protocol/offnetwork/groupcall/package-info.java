/** Off-network group call control and call type control (TS 24.379 10.2). */
@NullMarked
package io.talkaround.protocol.offnetwork.groupcall;

import org.jspecify.annotations.NullMarked;
