package io.talkaround.hil.sipserver;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.protocol.common.Octets;
import io.talkaround.protocol.onnetwork.signalling.Header;
import io.talkaround.protocol.onnetwork.signalling.Part;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class MultipartTest {
    @Test
    void aPreambleAndAnEpilogueAreNoParts() {
        byte[] body =
                "hello\r\n--a b\r\n\r\none\r\n--a b\r\ncontent-type: Application/SDP; x=1\r\n\r\ntwo\r\n\r\n--a b--\r\nbye"
                        .getBytes(UTF_8);
        assertThat(Multipart.read("multipart/mixed; boundary=\"a b\"", body))
                .containsExactly(new Part("text/plain", Octets.of("one")), new Part(Part.SDP, Octets.of("two\r\n")));
    }

    @Property(tries = 200, seed = "1")
    void anyOctetsPassUnharmed(@ForAll byte[] first, @ForAll byte[] second) {
        List<Part> parts = List.of(
                new Part("application/mikey", Octets.of(first)),
                new Part(Part.SDP, Octets.of(second), List.of(new Header("Content-ID", "<1>"))));
        Part whole = Multipart.write(parts);
        assertThat(Multipart.read(whole.type(), whole.body().bytes())).isEqualTo(parts);
    }
}
