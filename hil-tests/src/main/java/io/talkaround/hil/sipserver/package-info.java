/** The server's side of the wire: SIP on JAIN-SIP's whole stack, and media ports. It shares no SIP code with the radio. */
@NullMarked
package io.talkaround.hil.sipserver;

import org.jspecify.annotations.NullMarked;
