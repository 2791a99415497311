/** The MCPTT off-network protocol on the wire (TS 24.379 clause 15). */
@NullMarked
package io.talkaround.protocol.offnetwork.monp;

import org.jspecify.annotations.NullMarked;
