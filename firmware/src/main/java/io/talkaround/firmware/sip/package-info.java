/** The sockets between the radio and its first SIP hop. */
@NullMarked
package io.talkaround.firmware.sip;

import org.jspecify.annotations.NullMarked;
