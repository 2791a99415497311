package io.talkaround.protocol.media.floormessage;

import static io.talkaround.protocol.floorbench.Wire.hex;
import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.protocol.common.CallType;
import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.config.Group;
import io.talkaround.protocol.floorbench.Wire;
import java.nio.ByteBuffer;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The octets are laid out by TS 24.380 8.1.2, 8.1.3 and 8.2.3. */
class FloorMessageTest {
    private static final McpttId A = McpttId.of("sip:a@x.org");
    private static final McpttId B = McpttId.of("sip:b@x.org");
    private static final McpttId C = McpttId.of("sip:c@x.org");
    private static final String ID_A = "0b 7369703a6140782e6f7267 000000 ";
    private static final String ID_B = "0b 7369703a6240782e6f7267 000000 ";
    private static final String ID_C = "0b 7369703a6340782e6f7267 000000 ";
    private static final String FROM_A = " 80ff0001 4d435054 ";

    private static final String REQUEST = "80cc0008" + FROM_A + "00020500 06" + ID_A + "0d028400";
    private static final String GRANTED = "81cc0013" + FROM_A + "0102003c 0e0680ff00800000 00020500 06" + ID_B
            + "07020001 0e0680ff00020000 09" + ID_C + "03020103 0d028400";
    private static final String TAKEN = "82cc000d" + FROM_A + "04" + ID_A + "06" + ID_A + "0d028400 0e0680ff00010000";
    private static final String DENY = "83cc0008" + FROM_A + "02020001 06" + ID_B + "0d028400";
    private static final String RELEASE = "84cc0007" + FROM_A + "06" + ID_A + "0d021400";
    private static final String POSITION_REQUEST = "88cc0006" + FROM_A + "06" + ID_A;
    private static final String POSITION_INFO =
            "89cc000e" + FROM_A + "06" + ID_A + "0e0680ff00800000 09" + ID_B + "03020100 0d028400";

    private final FloorWriter writer = new FloorWriter();
    private final FloorMessage message = new FloorMessage();

    @Test
    void writesEachMessage() {
        assertWritten(begin(FloorMessageType.REQUEST).priority(5).userId(A).indicator(0x8400), REQUEST);
        begin(FloorMessageType.GRANTED)
                .duration(60)
                .ssrc(0x80FF0080L)
                .priority(5)
                .userId(B);
        assertWritten(writer.queueSize(1).queueEntry(0x80FF0002L, C, 1, 3).indicator(0x8400), GRANTED);
        assertWritten(
                begin(FloorMessageType.TAKEN)
                        .grantedParty(A)
                        .userId(A)
                        .indicator(0x8400)
                        .ssrc(0x80FF0001L),
                TAKEN);
        assertWritten(begin(FloorMessageType.DENY).rejectCause(1).userId(B).indicator(0x8400), DENY);
        assertWritten(begin(FloorMessageType.RELEASE).userId(A).indicator(0x1400), RELEASE);
        assertWritten(begin(FloorMessageType.QUEUE_POSITION_REQUEST).userId(A), POSITION_REQUEST);
        begin(FloorMessageType.QUEUE_POSITION_INFO).userId(A);
        assertWritten(writer.queueEntry(0x80FF0080L, B, 1, 0).indicator(0x8400), POSITION_INFO);
        assertWritten(begin(FloorMessageType.GRANTED).duration(100_000), "81cc0003" + FROM_A + "0102ffff");
    }

    @Test
    void readsEachMessage() {
        read(REQUEST, FloorMessageType.REQUEST, A);
        assertThat(message.priorityOr(-1)).isEqualTo(5);
        assertThat(message.supportsQueueing()).isTrue();
        assertThat(message.callType()).isEqualTo(CallType.BASIC);
        read(GRANTED, FloorMessageType.GRANTED, B);
        assertThat(message.grantee()).isEqualTo(0x80FF0080L);
        assertThat(message.queueEntries()).isEqualTo(1);
        assertThat(message.queuedUser(0)).isEqualTo(C);
        assertThat(message.queuedSsrc(0)).isEqualTo(0x80FF0002L);
        assertThat(message.queuedPriority(0)).isEqualTo(3);
        read(TAKEN, FloorMessageType.TAKEN, A);
        assertThat(message.priorityOr(-1)).isEqualTo(-1);
        read(DENY, FloorMessageType.DENY, B);
        assertThat(message.rejectCause()).isEqualTo(1);
        read(RELEASE, FloorMessageType.RELEASE, A);
        assertThat(message.callType()).isEqualTo(CallType.EMERGENCY);
        read(POSITION_REQUEST, FloorMessageType.QUEUE_POSITION_REQUEST, A);
        assertThat(message.supportsQueueing()).isFalse();
        read(POSITION_INFO, FloorMessageType.QUEUE_POSITION_INFO, B);
        assertThat(message.queuePosition()).isEqualTo(1);
    }

    @Test
    void readsWhatOtherRadiosMaySend() {
        // A reject phrase, and the bit that asks for a Floor Ack.
        read("93cc000a" + FROM_A + "020c0007 51756575652066756c6c0000 06" + ID_B, FloorMessageType.DENY, B);
        assertThat(message.rejectCause()).isEqualTo(7);
        // Unknown fields of both length forms, a priority of the wrong length, then two of which the first counts.
        read(
                "80cc000c" + FROM_A + "630111 00 c80003 010203 0000 00010900 00020400 00020800 06" + ID_A,
                FloorMessageType.REQUEST,
                A);
        assertThat(message.priorityOr(-1)).isEqualTo(4);
        // Only Granted Party's Identity, and no SSRC field.
        read("82cc0006" + FROM_A + "04" + ID_C, FloorMessageType.TAKEN, C);
        assertThat(message.grantee()).isEqualTo(0x80FF0001L);
        // Release 13 names the queued user in User ID.
        read("89cc0007" + FROM_A + "06" + ID_B + "03020200", FloorMessageType.QUEUE_POSITION_INFO, B);
        // A queue entry ahead of the grantee's SSRC, with no Queue Info.
        read(
                "81cc000e" + FROM_A + "0e06000000020000 09" + ID_C + "0e06000000070000 06" + ID_B,
                FloorMessageType.GRANTED,
                B);
        assertThat(message.grantee()).isEqualTo(7);
        assertThat(message.queuedPriority(0)).isZero();
    }

    @ParameterizedTest
    @ValueSource(strings = {"95cc0004 11223344 4d435054 08020007 0d028400", "80cc0002 11223344 4d435043"})
    void onNetworkMessagesAndOtherProtocolsAreSteppedOver(String other) {
        ByteBuffer datagram = ByteBuffer.wrap(hex(other + RELEASE));
        int next = message.wrap(datagram, 0);
        assertThat(message.type()).isEqualTo(FloorMessageType.OTHER);
        assertThat(message.wrap(datagram, next)).isEqualTo(datagram.limit());
        assertThat(message.type()).isEqualTo(FloorMessageType.RELEASE);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "84cc0002 80ff0001 4d4350",
                "44cc0006" + FROM_A + "06" + ID_A, // version 1
                "84c80006" + FROM_A + "06" + ID_A, // a sender report
                "84cc0007" + FROM_A + "06" + ID_A, // longer than the datagram
                "84cc0005" + FROM_A + "06" + ID_A, // a field runs past the end
                "84cc0001" + FROM_A, // shorter than the header
                "84cc0003" + FROM_A + "06000000", // an empty User ID
                "83cc0006" + FROM_A + "06" + ID_A, // no Reject Cause
                "89cc0006" + FROM_A + "06" + ID_A // no Queue Info
            })
    void refusesMalformedMessages(String octets) {
        assertThat(message.wrap(Wire.datagram(hex(octets)), 3)).isEqualTo(FloorMessage.MALFORMED);
    }

    @Property(seed = "1", tries = 200)
    void aGrantSurvivesTheRoundTrip(
            @ForAll int ssrc,
            @ForAll @IntRange(max = 255) int priority,
            @ForAll @IntRange(min = 1, max = 255) int idLength,
            @ForAll @IntRange(max = Group.MAX_QUEUE_SIZE) int queued) {
        IntFunction<McpttId> user =
                number -> McpttId.of(Character.toString('A' + number).repeat(idLength));
        begin(FloorMessageType.GRANTED)
                .duration(30)
                .ssrc(ssrc)
                .priority(priority)
                .userId(user.apply(30))
                .queueSize(queued);
        for (int i = 0; i < queued; i++) writer.queueEntry(i, user.apply(i), i + 1, 255 - i);
        ByteBuffer datagram = writer.indicator(0x4000).end();

        assertThat(message.wrap(datagram, 0)).isEqualTo(datagram.limit());
        assertThat(message.grantee()).isEqualTo(Integer.toUnsignedLong(ssrc));
        assertThat(message.priorityOr(-1)).isEqualTo(priority);
        assertThat(message.user()).isEqualTo(user.apply(30));
        assertThat(message.isBroadcast()).isTrue();
        assertThat(message.queueEntries()).isEqualTo(queued);
        for (int i = 0; i < queued; i++) {
            assertThat(message.queuedUser(i)).isEqualTo(user.apply(i));
            assertThat(message.queuedSsrc(i)).isEqualTo(i);
            assertThat(message.queuedPriority(i)).isEqualTo(255 - i);
        }
    }

    @Property(seed = "2", tries = 3000)
    void whatIsAcceptedCanBeReadInFull(@ForAll("damaged") byte[] octets) {
        int end = message.wrap(ByteBuffer.wrap(octets), 0);
        if (end == FloorMessage.MALFORMED) return;
        assertThat(end).isBetween(12, octets.length);
        if (message.type() == FloorMessageType.OTHER) return;
        assertThat(message.user().length()).isBetween(1, end - 14);
        assertThat(message.grantee()).isBetween(0L, 0xFFFF_FFFFL);
        assertThat(message.priorityOr(0)).isBetween(0, 255);
        for (int i = 0; i < message.queueEntries(); i++)
            assertThat(message.queuedUser(i).length()).isLessThan(end);
    }

    @Provide
    Arbitrary<byte[]> damaged() {
        return Wire.damaged(Stream.of(REQUEST, GRANTED, TAKEN, DENY, RELEASE, POSITION_REQUEST, POSITION_INFO)
                .map(Wire::hex)
                .toList());
    }

    private FloorWriter begin(FloorMessageType type) {
        return writer.begin(type, 0x80FF0001L);
    }

    private static void assertWritten(FloorWriter filled, String octets) {
        assertThat(Wire.octets(filled.end())).isEqualTo(hex(octets));
    }

    private void read(String octets, FloorMessageType type, McpttId user) {
        ByteBuffer datagram = Wire.datagram(hex(octets));
        assertThat(message.wrap(datagram, datagram.position())).isEqualTo(datagram.limit());
        assertThat(message.type()).isEqualTo(type);
        assertThat(message.sender()).isEqualTo(0x80FF0001L);
        assertThat(message.user()).isEqualTo(user);
    }
}
