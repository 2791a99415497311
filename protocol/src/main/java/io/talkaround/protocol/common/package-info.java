/** Names that every part of the protocol uses: identities, call types and addresses. */
@NullMarked
package io.talkaround.protocol.common;

import org.jspecify.annotations.NullMarked;
