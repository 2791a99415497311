/** A SIP user agent (RFC 3261) that runs on the core thread: transactions, dialogs, registration and keep-alive. */
@NullMarked
package io.talkaround.firmware.sip;

import org.jspecify.annotations.NullMarked;
