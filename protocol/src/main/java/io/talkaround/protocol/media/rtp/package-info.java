/** AMR-WB over RTP (RFC 3550, RFC 4867). */
@NullMarked
package io.talkaround.protocol.media.rtp;

import org.jspecify.annotations.NullMarked;
