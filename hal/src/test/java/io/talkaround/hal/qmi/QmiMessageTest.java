package io.talkaround.hal.qmi;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.HexFormat;
import java.util.Map;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;

class QmiMessageTest {
    private static final HexFormat HEX = HexFormat.of();

    /** The octets are those that qmicli 1.32 sends. */
    @Test
    void writesRequestsAsLibqmiDoes() {
        assertThat(new QmiMessage(0, 0, QmiMessage.Kind.REQUEST, 1, 0x22, Map.of(1, new byte[] {3})).toFrame())
                .isEqualTo(HEX.parseHex("010f0000000000012200040001010003"));
        assertThat(new QmiMessage(3, 1, QmiMessage.Kind.REQUEST, 1, 0x4F, Map.of()).toFrame())
                .isEqualTo(HEX.parseHex("010c000003010001004f000000"));
    }

    @Property(tries = 300, seed = "1")
    void aFrameReadsBackAndNoPartOfItDoes(
            @ForAll @IntRange(max = 11) int service,
            @ForAll QmiMessage.Kind kind,
            @ForAll @Size(max = 40) byte[] value) {
        byte[] frame = new QmiMessage(service, 9, kind, 200, 0x24, Map.of(0x10, value)).toFrame();
        QmiMessage back = QmiMessage.parse(frame);
        assertThat(back)
                .usingRecursiveComparison()
                .ignoringFields("tlvs")
                .isEqualTo(new QmiMessage(service, 9, kind, 200, 0x24, Map.of()));
        assertThat(back.tlvs().get(0x10)).isEqualTo(value);
        for (int length = 0; length < frame.length; length++) {
            assertThat(QmiMessage.parse(Arrays.copyOf(frame, length))).isNull();
        }
    }

    @Property(tries = 1000, seed = "2")
    void aDamagedFrameIsRefusedOrReadWithinItsBounds(
            @ForAll @Size(max = 60) byte[] value, @ForAll @IntRange(max = 15) int at, @ForAll byte octet) {
        byte[] frame = new QmiMessage(11, 1, QmiMessage.Kind.RESPONSE, 1, 0x2F, Map.of(0x10, value)).toFrame();
        frame[at] = octet;
        QmiMessage message = QmiMessage.parse(frame);
        if (message == null) return;
        assertThat(message.toFrame().length).isLessThanOrEqualTo(frame.length);
        assertThat(CardStatus.of(message).pinTries()).isBetween(-1, 255);
    }
}
