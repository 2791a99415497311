/** Who is in direct range. The standard has no such thing, so it is told in RTCP (RFC 3550), which others ignore. */
@NullMarked
package io.talkaround.protocol.offnetwork.presence;

import org.jspecify.annotations.NullMarked;
