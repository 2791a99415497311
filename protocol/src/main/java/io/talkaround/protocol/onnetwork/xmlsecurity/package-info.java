/** Confidentiality and integrity of the XML in SIP, between a client and its server (TS 33.180 9.3). */
@NullMarked
package io.talkaround.protocol.onnetwork.xmlsecurity;

import org.jspecify.annotations.NullMarked;
