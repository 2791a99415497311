package io.talkaround.protocol.onnetwork.sip;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.talkaround.protocol.onnetwork.sip.message.Framer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A stream from the server, through the framer and the user agent. $ stands for the fields that answer the radio's INVITE. */
public final class SipFuzzer {
    private SipFuzzer() {}

    public static void fuzzerInitialize() throws IOException {
        String body =
                "Content-Type: multipart/mixed;boundary=b\r\nContent-Length: 50\r\n\r\n--b\r\nContent-Type: application/sdp\r\n\r\nv=0\r\n--b--\r\n";
        List<String> seeds = List.of(
                "SIP/2.0 200 OK\r\n$" + Bench.CONTACT
                        + "\r\nRecord-Route: <sip:p;lr>\r\nSession-Expires: 90;refresher=uac\r\n" + body,
                "SIP/2.0 407 No\r\n$Proxy-Authenticate: Digest realm=\"r\", nonce=\"n\", qop=\"auth\", algorithm=SHA-256, stale=true\r\nContent-Length: 0\r\n\r\n",
                "SIP/2.0 422 No\r\n$Min-SE: 900\r\nRetry-After: 5\r\nWarning: 399 h \"120 no\"\r\nContent-Length: 0\r\n\r\n",
                Bench.request("INVITE", 1, null, "Supported: timer", "Session-Expires: 90")
                                .stripTrailing() + "\r\n" + body,
                Bench.request(
                        "NOTIFY",
                        2,
                        null,
                        "Event: presence",
                        "Subscription-State: terminated;reason=timeout",
                        "Content-Length: 0"));
        for (String seed : seeds)
            Files.writeString(Path.of(System.getProperty("corpus"), "seed-" + seeds.indexOf(seed)), seed);
    }

    public static void fuzzerTestOneInput(byte[] input) {
        Bench bench = Bench.registered();
        Bench.Sent invite = bench.invite();
        String fields = Stream.of("Via", "From", "To", "Call-ID", "CSeq")
                .map(name -> name + ": " + invite.get(name) + (name.equals("To") ? ";tag=1\r\n" : "\r\n"))
                .collect(Collectors.joining());
        new Framer(message -> bench.receive(new String(message, ISO_8859_1)))
                .feed(ISO_8859_1.encode(new String(input, ISO_8859_1).replace("$", fields)));
        bench.pass(2000);
    }
}
