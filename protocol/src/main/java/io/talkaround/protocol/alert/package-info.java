/** The off-network emergency alert (TS 24.379 12.2). */
@NullMarked
package io.talkaround.protocol.alert;

import org.jspecify.annotations.NullMarked;
