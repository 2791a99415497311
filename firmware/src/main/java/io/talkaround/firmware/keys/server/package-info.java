/** What the client-server key does in SIP: its upload and download, and the protection of XML. */
@NullMarked
package io.talkaround.firmware.keys.server;

import org.jspecify.annotations.NullMarked;
