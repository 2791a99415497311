/** Reports beside the speech (RFC 3550 6, RFC 3611). */
@NullMarked
package io.talkaround.protocol.media.rtcp;

import org.jspecify.annotations.NullMarked;
