package io.talkaround.hil.sipserver;

import gov.nist.javax.sip.message.SIPMessage;
import gov.nist.javax.sip.message.SIPRequest;
import gov.nist.javax.sip.message.SIPResponse;
import io.talkaround.protocol.common.Octets;
import io.talkaround.protocol.onnetwork.signalling.Content;
import io.talkaround.protocol.onnetwork.signalling.Header;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/**
 * A request or response that the server has received or sent.
 *
 * @param method for a response, that of its request
 * @param status 0 for a request
 * @param uri the Request-URI; empty for a response
 * @param wire the message as the stack writes it
 * @param content of a message that was received, with its XML opened
 * @param distrust the warning that its key, token or XML protection has earned; empty if none
 */
public record SipMessage(
        boolean received,
        Flow flow,
        String method,
        int status,
        String uri,
        Content content,
        Octets wire,
        String distrust) {
    static SipMessage of(SIPMessage message, boolean received, Flow flow) {
        List<String> lines = new ArrayList<>();
        message.getHeaders().forEachRemaining(header -> header.encode().lines().forEach(lines::add));
        // Among them Expires: 4294967295, which is too much for the stack's parser.
        message.getUnrecognizedHeaders().forEachRemaining(lines::add);
        List<Header> headers = Multipart.headers(lines.stream());
        byte[] body = message.getRawContent();
        String type = new Content(headers, List.of())
                .values("Content-Type")
                .findFirst()
                .orElse("");
        return new SipMessage(
                received,
                flow,
                message.getCSeq().getMethod(),
                message instanceof SIPResponse response ? response.getStatusCode() : 0,
                message instanceof SIPRequest request ? request.getRequestURI().toString() : "",
                new Content(headers, body == null || body.length == 0 ? List.of() : Multipart.read(type, body)),
                Octets.of(message.encodeAsBytes(flow.transport().toUpperCase(Locale.ROOT))),
                "");
    }

    SipMessage with(Content opened, String warning) {
        return new SipMessage(received, flow, method, status, uri, opened, wire, warning);
    }

    public boolean isSuccess() {
        return status / 100 == 2;
    }

    /** The first value, whole; empty if there is none. */
    public String header(String name) {
        return content.values(name).findFirst().orElse("");
    }

    /** The URI in a From, To or Contact. */
    public String address(String name) {
        String value = header(name);
        return value.contains("<") ? value.replaceFirst("[^<]*<([^>]*)>.*", "$1") : value.replaceFirst(";.*", "");
    }
}
