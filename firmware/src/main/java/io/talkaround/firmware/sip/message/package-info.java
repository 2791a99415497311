/** SIP messages and their bodies, to and from octets. */
@NullMarked
package io.talkaround.firmware.sip.message;

import org.jspecify.annotations.NullMarked;
