/** The on-network floor participant (TS 24.380 6.2.4). */
@NullMarked
package io.talkaround.protocol.onnetwork.floor;

import org.jspecify.annotations.NullMarked;
