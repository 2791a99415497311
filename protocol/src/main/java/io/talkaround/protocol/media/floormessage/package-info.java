/** Floor control messages on the wire (TS 24.380 clause 8). */
@NullMarked
package io.talkaround.protocol.media.floormessage;

import org.jspecify.annotations.NullMarked;
