package io.talkaround.protocol.onnetwork.sip.message;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.talkaround.protocol.common.Octets;
import io.talkaround.protocol.onnetwork.signalling.Reply;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A message as it came.
 *
 * @param refusal the response that it deserves, if it is malformed
 */
public record Received(SipMessage message, @Nullable Reply refusal) {
    static final int MAX_BODY = 256 * 1024;

    private static final Pattern START = Pattern.compile(
            "(?s)[\\r\\n]*+(?:SIP/2\\.0 ([1-6][0-9]{2})(?: ([^\\r\\n]{0,1024}))?|([A-Za-z-]{1,32}) ([!-~]{1,2048}) SIP/2\\.0)\\r?\\n");

    /** Empty if it does not even begin like SIP. */
    public static Optional<Received> of(byte[] octets) {
        String text = new String(octets, ISO_8859_1);
        Matcher start = START.matcher(text);
        if (!start.lookingAt()) return Optional.empty();
        Matcher end = Head.END.matcher(text);
        int bodyAt = end.find(start.end() - 1) ? end.end() : text.length();
        Head head = Head.read(text.substring(start.end(), bodyAt));
        SipMessage message = start.group(1) == null
                ? SipMessage.request(start.group(3), start.group(4))
                : new SipMessage(
                        "",
                        Integer.parseInt(start.group(1)),
                        new String(Objects.toString(start.group(2), "").getBytes(ISO_8859_1), UTF_8),
                        List.of(),
                        Octets.of(""));
        message = message.with(head.headers());
        int present = octets.length - bodyAt;
        String stated = message.value("Content-Length");
        long length = stated.isEmpty() ? present : Fields.seconds(stated).orElse(-1);
        if (length > MAX_BODY) return Optional.of(new Received(message, new Reply(513, "Message Too Large")));
        if (length < 0 || length > present || !head.wellFormed() || !isComplete(message))
            return Optional.of(new Received(message, Reply.BAD_REQUEST));
        return Optional.of(new Received(
                message.withBody(Octets.of(Arrays.copyOfRange(octets, bodyAt, bodyAt + (int) length))), null));
    }

    /** RFC 3261 8.1.1. */
    private static boolean isComplete(SipMessage message) {
        return Stream.of("From", "To", "Call-ID", "CSeq")
                        .allMatch(name -> message.values(name).size() == 1)
                && message.addresses("From").size() == 1
                && message.addresses("To").size() == 1
                && !message.value("Call-ID").isEmpty()
                && message.sequence() >= 0
                && (!message.isRequest() || message.sequenceMethod().equals(message.method()))
                && Fields.via(message.value("Via")).isPresent();
    }

    /** Whether it is a request whose sender could match a response to it. */
    public boolean isAnswerable() {
        return message.isRequest()
                && !message.method().equals("ACK")
                && Stream.of("Via", "From", "To", "Call-ID", "CSeq")
                        .noneMatch(name -> message.value(name).isEmpty());
    }
}
