/** The media session of an off-network call: its ports, its speech and its floor participant. */
@NullMarked
package io.talkaround.protocol.offnetwork.session;

import org.jspecify.annotations.NullMarked;
