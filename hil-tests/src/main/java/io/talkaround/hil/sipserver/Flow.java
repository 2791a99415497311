package io.talkaround.hil.sipserver;

import java.net.InetSocketAddress;

/** Where a client's messages come from, and so where the server's go (RFC 5626 3.1). The transport is in lower case. */
public record Flow(InetSocketAddress peer, String transport) {}
