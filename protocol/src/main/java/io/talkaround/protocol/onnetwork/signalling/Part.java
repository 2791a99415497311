package io.talkaround.protocol.onnetwork.signalling;

import io.talkaround.protocol.common.Octets;
import java.util.List;

/**
 * One body of a message (TS 24.379 6.5).
 *
 * @param type the media type, in lower case and without parameters
 * @param headers those other than Content-Type and Content-Length
 */
public record Part(String type, Octets body, List<Header> headers) {
    public static final String SDP = "application/sdp";

    public Part {
        headers = List.copyOf(headers);
    }

    public Part(String type, Octets body) {
        this(type, body, List.of());
    }
}
