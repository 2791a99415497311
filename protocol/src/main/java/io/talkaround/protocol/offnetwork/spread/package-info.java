/** Takes a team bundle from radio to radio. It is no part of the standard: see docs/over-the-air.md. */
@NullMarked
package io.talkaround.protocol.offnetwork.spread;

import org.jspecify.annotations.NullMarked;
