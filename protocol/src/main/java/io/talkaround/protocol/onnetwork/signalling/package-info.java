/** The seam to SIP: what MCPTT puts in a message, with none of its transactions, dialogs or transport. */
@NullMarked
package io.talkaround.protocol.onnetwork.signalling;

import org.jspecify.annotations.NullMarked;
