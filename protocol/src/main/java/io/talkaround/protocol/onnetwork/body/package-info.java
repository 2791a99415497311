/** The XML bodies of on-network signalling (TS 24.379 annex F). */
@NullMarked
package io.talkaround.protocol.onnetwork.body;

import org.jspecify.annotations.NullMarked;
