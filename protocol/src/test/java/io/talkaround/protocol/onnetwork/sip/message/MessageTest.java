package io.talkaround.protocol.onnetwork.sip.message;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.protocol.common.Octets;
import io.talkaround.protocol.onnetwork.signalling.Content;
import io.talkaround.protocol.onnetwork.signalling.Header;
import io.talkaround.protocol.onnetwork.signalling.Part;
import io.talkaround.protocol.onnetwork.signalling.Reply;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class MessageTest {
    private static final SipMessage BARE = SipMessage.request("MESSAGE", "sip:a@example.org")
            .with("Via", "SIP/2.0/TCP 192.0.2.1;branch=z9hG4bK1")
            .with("From", "\"a;tag=b, c\" <sip:b@example.org>;tag=1")
            .with("To", "sip:a@example.org")
            .with("Call-ID", "1")
            .with("CSeq", "1 MESSAGE");

    @Property(tries = 200, seed = "5")
    void anyOctetsSurviveMultipartAndAnyCutOfTheStream(@ForAll byte[] octets, @ForAll long seed) {
        List<Part> parts = List.of(
                new Part("application/mikey", Octets.of(octets)),
                new Part("text/plain", Octets.of("\r\n--part0--\r\n\r\n"), List.of(new Header("Content-ID", "<1>"))));
        String one = new String(BARE.with(new Content(List.of(), parts)).encode(), ISO_8859_1);
        byte[] stream = (one + "\r\n\r\n" + one).getBytes(ISO_8859_1);
        List<List<Part>> got = new ArrayList<>();
        Framer framer = new Framer(message -> got.add(Received.of(message)
                .orElseThrow()
                .message()
                .content()
                .orElseThrow()
                .parts()));
        int cut = new Random(seed).nextInt(stream.length);
        framer.feed(ByteBuffer.wrap(stream, 0, cut));
        framer.feed(ByteBuffer.wrap(stream, cut, stream.length - cut));
        assertThat(got).containsExactly(parts, parts);
    }

    @Property(tries = 200, seed = "5")
    void noTextMakesAHeaderField(@ForAll String noise) {
        String text = noise + "\r\nEvil: 1\nEvil: 2\r\n\r\n";
        byte[] response = BARE.response(
                        new Reply(200, text, Content.NONE.with("Subject", text).with(text, "x")), "t")
                .encode();
        assertThat(new String(response, ISO_8859_1).lines()).hasSize(10).noneMatch(line -> line.startsWith("Evil"));
    }

    @Property(tries = 200, seed = "5")
    void aStreamIsFoundAgainAfterRubbish(@ForAll byte[] rubbish) {
        List<byte[]> got = new ArrayList<>();
        Framer framer = new Framer(got::add);
        for (byte[] piece : List.of(rubbish, new byte[] {'>'}, BARE.encode())) framer.feed(ByteBuffer.wrap(piece));
        assertThat(got).last().isEqualTo(BARE.encode());
    }

    @Test
    void tooManyOrTooLongFieldsAreRefusedAndTheNextMessageIsRead() {
        List<Integer> statuses = new ArrayList<>();
        Framer framer = new Framer(message -> Received.of(message)
                .ifPresent(got ->
                        statuses.add(got.refusal() == null ? 0 : got.refusal().status())));
        for (SipMessage message : List.of(
                BARE.with(Collections.nCopies(200, new Header("X", "y"))),
                BARE.with(Collections.nCopies(40, new Header("X", "y".repeat(1000)))),
                BARE.with("X", "y".repeat(20_000)),
                BARE.withBody(Octets.of("z".repeat(300_000))),
                BARE)) framer.feed(ByteBuffer.wrap(message.encode()));
        assertThat(statuses).containsExactly(400, 400, 400, 513, 0);
    }
}
