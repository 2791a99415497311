/** A SIP user agent (RFC 3261) with no socket: transactions, dialogs, registration and keep-alive. */
@NullMarked
package io.talkaround.protocol.onnetwork.sip;

import org.jspecify.annotations.NullMarked;
