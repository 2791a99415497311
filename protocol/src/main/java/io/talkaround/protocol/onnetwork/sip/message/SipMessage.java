package io.talkaround.protocol.onnetwork.sip.message;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.talkaround.protocol.common.Octets;
import io.talkaround.protocol.onnetwork.signalling.Content;
import io.talkaround.protocol.onnetwork.signalling.Header;
import io.talkaround.protocol.onnetwork.signalling.Part;
import io.talkaround.protocol.onnetwork.signalling.Reply;
import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A request or a response (RFC 3261 7).
 *
 * @param method empty in a response
 * @param status 0 in a request
 * @param subject the Request-URI, or the reason phrase
 */
public record SipMessage(String method, int status, String subject, List<Header> headers, Octets body) {
    private static final Octets NO_BODY = Octets.of("");
    private static final Pattern CONTROL = Pattern.compile("[\\x00-\\x08\\x0A-\\x1F\\x7F]");
    private static final Pattern NOT_TOKEN = Pattern.compile("[^\\w.!%*+`'~-]");
    private static final Pattern CSEQ = Pattern.compile("([0-9]{1,10})[ \\t]+(\\S+)");
    private static final List<String> ECHOED = List.of("Via", "From", "To", "Call-ID", "CSeq");

    public SipMessage {
        headers = List.copyOf(headers);
    }

    public static SipMessage request(String method, String uri) {
        return new SipMessage(method, 0, uri, List.of(), NO_BODY);
    }

    /** RFC 3261 8.2.6.2. The tag goes in the To field unless that has one. */
    public SipMessage response(Reply reply, String tag) {
        SipMessage response = new SipMessage("", reply.status(), reply.reason(), List.of(), NO_BODY);
        for (String name : ECHOED) {
            boolean tagged =
                    name.equals("To") && reply.status() > 100 && tag("To").isEmpty();
            response = tagged ? response.with(name, value(name) + ";tag=" + tag) : response.copying(name, this);
        }
        return response.with(reply.content());
    }

    public SipMessage with(String name, String value) {
        return with(List.of(new Header(name, value)));
    }

    public SipMessage with(List<Header> more) {
        return new SipMessage(
                method,
                status,
                subject,
                Stream.concat(headers.stream(), more.stream()).toList(),
                body);
    }

    public SipMessage with(Content content) {
        SipMessage headed = with(content.headers());
        if (content.parts().isEmpty()) return headed;
        Part whole = Multipart.join(content.parts());
        return headed.with("Content-Type", whole.type()).with(whole.headers()).withBody(whole.body());
    }

    public SipMessage withBody(Octets octets) {
        return new SipMessage(method, status, subject, headers, octets);
    }

    public SipMessage withoutBody() {
        return withBody(NO_BODY);
    }

    public SipMessage copying(String name, SipMessage other) {
        return with(other.values(name).stream()
                .map(value -> new Header(name, value))
                .toList());
    }

    public boolean isRequest() {
        return status == 0;
    }

    public boolean isSuccess() {
        return status / 100 == 2;
    }

    public List<String> values(String name) {
        return new Content(headers, List.of()).values(name).toList();
    }

    /** The first value; empty if there is none. */
    public String value(String name) {
        return values(name).stream().findFirst().orElse("");
    }

    /** The members of a list such as Require, in lower case. */
    public List<String> tokens(String name) {
        return values(name).stream()
                .flatMap(value -> Arrays.stream(value.split(",", -1)))
                .map(token -> token.strip().toLowerCase(Locale.ROOT))
                .filter(token -> !token.isEmpty())
                .toList();
    }

    /** The members of Contact, Record-Route and the like, without any that cannot be read. */
    public List<Fields.Address> addresses(String name) {
        return values(name).stream()
                .flatMap(value -> Fields.addresses(value).stream())
                .toList();
    }

    /** Of From or To; empty if there is none. */
    public String tag(String name) {
        return addresses(name).stream()
                .findFirst()
                .map(party -> party.parameter("tag"))
                .orElse("");
    }

    /** A parameter of the topmost Via; empty if there is none. */
    public String via(String parameter) {
        return Fields.via(value("Via"))
                .map(via -> via.getOrDefault(parameter, ""))
                .orElse("");
    }

    /** The number in CSeq; negative if it cannot be read. */
    public long sequence() {
        Matcher cseq = CSEQ.matcher(value("CSeq"));
        return cseq.matches() ? Long.parseLong(cseq.group(1)) : -1;
    }

    /** The method in CSeq; empty if it cannot be read. */
    public String sequenceMethod() {
        Matcher cseq = CSEQ.matcher(value("CSeq"));
        return cseq.matches() ? cseq.group(2) : "";
    }

    /** Empty if the body cannot be taken apart. */
    public Optional<Content> content() {
        return Multipart.split(headers, body).map(parts -> new Content(headers, parts));
    }

    /** A response whose body cannot be taken apart still ends its transaction, as one that has none. */
    public Reply reply() {
        return new Reply(status, subject, content().orElseGet(() -> new Content(headers, List.of())));
    }

    public byte[] encode() {
        String start = isRequest()
                ? method + " " + subject.replace(" ", "%20") + " SIP/2.0"
                : "SIP/2.0 " + status + " " + subject;
        List<Header> all = new ArrayList<>(headers);
        all.removeIf(header -> header.name().equalsIgnoreCase("Content-Length"));
        all.add(new Header("Content-Length", Integer.toString(body.length())));
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        out.writeBytes((oneLine(start) + "\r\n").getBytes(UTF_8));
        write(all, body, out);
        return out.toByteArray();
    }

    /** Every field that is sent passes here, so no name or value can begin another. */
    static void write(List<Header> headers, Octets body, ByteArrayOutputStream out) {
        StringBuilder head = new StringBuilder();
        for (Header header : headers) {
            head.append(NOT_TOKEN.matcher(header.name()).replaceAll("-"));
            head.append(": ").append(oneLine(header.value())).append("\r\n");
        }
        out.writeBytes(head.append("\r\n").toString().getBytes(UTF_8));
        out.writeBytes(body.bytes());
    }

    private static String oneLine(String text) {
        return CONTROL.matcher(text).replaceAll(" ");
    }
}
