package io.talkaround.protocol.common;

/** What carries SIP to the first hop. */
public enum Transport {
    UDP,
    TCP,
    TLS
}
