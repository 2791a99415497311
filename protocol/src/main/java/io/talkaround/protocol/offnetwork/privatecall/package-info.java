/** Off-network private call control and call type control (TS 24.379 11.2). */
@NullMarked
package io.talkaround.protocol.offnetwork.privatecall;

import org.jspecify.annotations.NullMarked;
