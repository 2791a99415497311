/** The on-network client: service authorisation, calls and alerts through a server (TS 24.379 7, 9 to 12). */
@NullMarked
package io.talkaround.protocol.onnetwork;

import org.jspecify.annotations.NullMarked;
