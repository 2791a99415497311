/** The off-network client: every machine of one radio behind the user's commands. */
@NullMarked
package io.talkaround.protocol.offnetwork;

import org.jspecify.annotations.NullMarked;
