package io.talkaround.protocol.media.floormessage;

import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.protocol.floorbench.Wire;
import io.talkaround.protocol.networkbench.ServerNotation;
import java.nio.ByteBuffer;
import java.util.stream.Stream;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;

class ServerMessageTest {
    private final ServerMessage message = new ServerMessage();

    @Test
    void twoMessagesShareADatagram() {
        ByteBuffer datagram = ByteBuffer.wrap(
                Wire.hex(
                        "95cc0004112233444d435054 08020007 0d028400 83cc0006112233444d435054 020c000751756575652066756c6c0000"));
        assertThat(message.wrap(datagram, 0)).isEqualTo(20);
        assertThat(message.type()).isEqualTo(ServerMessage.Type.IDLE);
        assertThat(message.wantsAck()).isTrue();
        assertThat(message.sequenceNumber()).isEqualTo(7);
        assertThat(message.wrap(datagram, 20)).isEqualTo(48);
        assertThat(message.rejectCause()).isEqualTo(7);
        assertThat(message.rejectPhrase()).isEqualTo("Queue full");
    }

    @Provide
    Arbitrary<byte[]> damaged() {
        return Wire.damaged(Stream.of(
                        "Taken B I #3 talkers=ABC listen-only", "Granted 30s ack", "Deny 1", "Position 2", "Cancelled")
                .map(ServerNotation::floor)
                .toList());
    }

    @Property(tries = 2000, seed = "1")
    void whatIsAcceptedCanBeReadInFull(@ForAll("damaged") byte[] octets) {
        int end = message.wrap(ByteBuffer.wrap(octets), 0);
        if (end == FloorMessage.MALFORMED || message.type() == ServerMessage.Type.OTHER) return;
        assertThat(end).isBetween(12, octets.length);
        assertThat(message.queuePosition()).isBetween(0, 255);
        assertThat(message.ssrc()).isBetween(-1L, 0xFFFFFFFFL);
        assertThat(message.talker() + " " + message.rejectPhrase()).hasSizeLessThan(end + 10);
        for (int i = 0; i < message.listedTalkers(); i++) {
            assertThat(message.listedTalker(i).length()).isBetween(1, end);
            assertThat(message.listedSsrc(i)).isBetween(-1L, 0xFFFFFFFFL);
        }
    }
}
