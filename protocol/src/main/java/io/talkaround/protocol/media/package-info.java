/** What both bearers share of the media plane: the wire formats, and the one path that speech takes. */
@NullMarked
package io.talkaround.protocol.media;

import org.jspecify.annotations.NullMarked;
