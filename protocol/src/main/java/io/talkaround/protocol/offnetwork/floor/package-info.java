/** The off-network floor participant (TS 24.380 clause 7). */
@NullMarked
package io.talkaround.protocol.offnetwork.floor;

import org.jspecify.annotations.NullMarked;
