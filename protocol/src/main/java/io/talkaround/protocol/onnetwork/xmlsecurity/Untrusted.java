package io.talkaround.protocol.onnetwork.xmlsecurity;

import io.talkaround.protocol.onnetwork.signalling.Reply;

/** A message's XML is not to be believed. The message of the exception is the warning of TS 24.379 4.4.2. */
public final class Untrusted extends Exception {
    private Untrusted(String warning) {
        super(warning, null, false, false);
    }

    static Untrusted signature() {
        return new Untrusted("139 integrity protection check failed");
    }

    static Untrusted encryption() {
        return new Untrusted("140 unable to decrypt XML content");
    }

    public Reply reply() {
        return new Reply(403, "Forbidden").withWarning(String.valueOf(getMessage()));
    }
}
