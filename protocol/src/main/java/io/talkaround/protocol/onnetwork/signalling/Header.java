package io.talkaround.protocol.onnetwork.signalling;

/** One SIP or MIME header field. The name is the long form. */
public record Header(String name, String value) {}
