/** The off-network emergency alert (TS 24.379 12.2). */
@NullMarked
package io.talkaround.protocol.offnetwork.alert;

import org.jspecify.annotations.NullMarked;
