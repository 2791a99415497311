/** SIP messages and their bodies, to and from octets. */
@NullMarked
package io.talkaround.protocol.onnetwork.sip.message;

import org.jspecify.annotations.NullMarked;
