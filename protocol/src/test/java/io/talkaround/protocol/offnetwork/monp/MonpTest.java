package io.talkaround.protocol.offnetwork.monp;

import static io.talkaround.protocol.floorbench.Wire.hex;
import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.protocol.common.CallType;
import io.talkaround.protocol.common.McpttId;
import io.talkaround.protocol.common.Octets;
import io.talkaround.protocol.floorbench.Wire;
import io.talkaround.protocol.offnetwork.monp.MonpMessage.Alert;
import io.talkaround.protocol.offnetwork.monp.MonpMessage.AlertSignal;
import io.talkaround.protocol.offnetwork.monp.MonpMessage.Announcement;
import io.talkaround.protocol.offnetwork.monp.MonpMessage.Broadcast;
import io.talkaround.protocol.offnetwork.monp.MonpMessage.BroadcastEnd;
import io.talkaround.protocol.offnetwork.monp.MonpMessage.Call;
import io.talkaround.protocol.offnetwork.monp.MonpMessage.GroupAccept;
import io.talkaround.protocol.offnetwork.monp.MonpMessage.PrivateAccept;
import io.talkaround.protocol.offnetwork.monp.MonpMessage.PrivateReject;
import io.talkaround.protocol.offnetwork.monp.MonpMessage.PrivateSignal;
import io.talkaround.protocol.offnetwork.monp.MonpMessage.Probe;
import io.talkaround.protocol.offnetwork.monp.MonpMessage.SetupRequest;
import io.talkaround.protocol.offnetwork.monp.MonpMessage.TypeChange;
import io.talkaround.protocol.offnetwork.monp.MonpMessage.TypeEnd;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.LongRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The octets are laid out by TS 24.379 15.1, 15.2 and annex I; letters in braces stand for the elements below. */
class MonpTest {
    private static final McpttId A = McpttId.of("sip:a@x.org");
    private static final McpttId B = McpttId.of("sip:b@x.org");
    private static final McpttId G = McpttId.of("sip:g@x.org");
    private static final Octets SDP = Octets.of("v=0\r\n");
    private static final Octets FIRE = Octets.of("Fire");
    private static final Octets PLACE = Octets.of(new byte[] {1, 2});
    private static final int ID = 0x1234;
    private static final long START = 1_700_000_000;
    private static final String ANNOUNCEMENT = "02 1234 01 2710 006553f100 006553f13c {G} {SDP} {A} {B}";
    private static final String ALERT = "11 {G} {A} 0004 46697265";

    record Example(String octets, MonpMessage message) {}

    static List<Example> examples() {
        return List.of(
                new Example("01 {G}", new Probe(G)),
                new Example(ANNOUNCEMENT, announcement(false, false)),
                new Example(ANNOUNCEMENT + "80", announcement(true, false)),
                new Example(ANNOUNCEMENT + "81", announcement(false, true)),
                new Example(ANNOUNCEMENT + "80 81", announcement(true, true)),
                new Example("03 1234 01 {G} {B}", new GroupAccept(G, ID, CallType.BASIC, B)),
                new Example("03 1234 03 {G} {B}", new GroupAccept(G, ID, CallType.EMERGENCY, B)),
                new Example("03 1234 04 {G} {B}", new GroupAccept(G, ID, CallType.IMMINENT_PERIL, B)),
                new Example("04 1234 006553f100 {B} {G} {A}", new TypeEnd(G, CallType.EMERGENCY, ID, START, B, A)),
                new Example("05 1234 006553f100 {B} {G} {A}", new TypeEnd(G, CallType.IMMINENT_PERIL, ID, START, B, A)),
                new Example("06 1234 02 {A} {G} {SDP}", new Broadcast(G, ID, A, SDP)),
                new Example("07 1234 {G} {A}", new BroadcastEnd(G, ID, A)),
                new Example("08 1234 01 05 {A} {B} {SDP}", new SetupRequest(ID, A, B, true, CallType.BASIC, SDP, null)),
                new Example(
                        "08 1234 00 06 {A} {B} {SDP} 78 0002 0102",
                        new SetupRequest(ID, A, B, false, CallType.EMERGENCY, SDP, PLACE)),
                new Example("09 1234 {A} {B}", new PrivateSignal(ID, A, B, PrivateSignal.Kind.RINGING)),
                new Example("0a 1234 {A} {B} {SDP}", new PrivateAccept(ID, A, B, SDP)),
                new Example("0b 1234 00 {A} {B}", new PrivateReject(ID, A, B, PrivateReject.Reason.REJECT)),
                new Example("0b 1234 01 {A} {B}", new PrivateReject(ID, A, B, PrivateReject.Reason.MEDIA_FAILURE)),
                new Example("0b 1234 02 {A} {B}", new PrivateReject(ID, A, B, PrivateReject.Reason.BUSY)),
                new Example(
                        "0b 1234 03 {A} {B}",
                        new PrivateReject(ID, A, B, PrivateReject.Reason.E2E_SECURITY_CONTEXT_FAILURE)),
                new Example("0b 1234 04 {A} {B}", new PrivateReject(ID, A, B, PrivateReject.Reason.FAILED)),
                new Example("0c 1234 {A} {B}", new PrivateSignal(ID, A, B, PrivateSignal.Kind.RELEASE)),
                new Example("0d 1234 {A} {B}", new PrivateSignal(ID, A, B, PrivateSignal.Kind.RELEASE_ACK)),
                new Example("0e 1234 {A} {B}", new PrivateSignal(ID, A, B, PrivateSignal.Kind.ACCEPT_ACK)),
                new Example("0f 1234 {A} {B}", new PrivateSignal(ID, A, B, PrivateSignal.Kind.CANCEL)),
                new Example("10 1234 {A} {B}", new PrivateSignal(ID, A, B, PrivateSignal.Kind.CANCEL_ACK)),
                new Example(ALERT, new Alert(G, A, FIRE, null)),
                new Example(ALERT + "78 0002 0102", new Alert(G, A, FIRE, PLACE)),
                new Example("12 {G} {A} {B}", new AlertSignal(G, AlertSignal.Kind.ACK, A, B)),
                new Example("13 {G} {A} {B}", new AlertSignal(G, AlertSignal.Kind.CANCEL, A, B)),
                new Example("14 {G} {A} {B}", new AlertSignal(G, AlertSignal.Kind.CANCEL_ACK, A, B)));
    }

    @ParameterizedTest
    @MethodSource("examples")
    void writesAndReadsEachMessage(Example example) {
        assertThat(Wire.octets(new MonpWriter().write(example.message()))).isEqualTo(octets(example.octets()));
        assertThat(read(example.octets())).contains(example.message());
    }

    @Test
    void takesIdentifiersThatWereReadAsDecimal() {
        assertThat(read(ANNOUNCEMENT + "50 51")).contains(announcement(true, true));
        assertThat(read(ALERT + "4e 0002 0102")).contains(new Alert(G, A, FIRE, PLACE));
    }

    @Test
    void stepsOverOptionalElementsThatAreUnknownRepeatedOrCutShort() {
        assertThat(read(ANNOUNCEMENT + "9f 7a000180 210180 81")).contains(announcement(false, true));
        assertThat(read(ALERT + "78 0002 0102 78 0001 09")).contains(new Alert(G, A, FIRE, PLACE));
        assertThat(read(ALERT + "78 0002 01")).contains(new Alert(G, A, FIRE, null));
    }

    @Test
    void anUnknownReasonStillRejectsTheCall() {
        assertThat(read("0b 1234 05 {A} {B}")).contains(new PrivateReject(ID, A, B, PrivateReject.Reason.FAILED));
    }

    @Test
    void anAlertIsHeardWithoutAnOrganizationName() {
        assertThat(read("11 {G} {A} 0000")).contains(new Alert(G, A, Octets.of(""), null));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "00 {G}",
                "15 {G}",
                "01 0000",
                "03 1234 02 {G} {B}",
                "06 1234 01 {A} {G} {SDP}",
                "08 1234 02 05 {A} {B} {SDP}",
                "08 1234 00 01 {A} {B} {SDP}",
                "0a 1234 {A} {B} 0000"
            })
    void refusesUnknownTypesReservedValuesAndEmptyElements(String octets) {
        assertThat(read(octets)).isEmpty();
    }

    @Test
    void refusesWhatIsCutShortOrTooLong() {
        byte[] whole = octets(ANNOUNCEMENT);
        for (int length = 0; length < whole.length; length++)
            assertThat(MonpReader.read(Wire.datagram(Arrays.copyOf(whole, length))))
                    .isEmpty();
        assertThat(read("01 0100" + "61".repeat(256))).isEmpty();
        assertThat(read("0a 1234 {A} {B} 1001" + "61".repeat(4097))).isEmpty();
    }

    @Property(seed = "1", tries = 200)
    void messagesSurviveTheRoundTrip(
            @ForAll @IntRange(max = 0xFFFF) int number,
            @ForAll @LongRange(max = 0xFF_FFFF_FFFFL) long time,
            @ForAll CallType type,
            @ForAll @IntRange(min = 1, max = 255) int idLength,
            @ForAll @IntRange(min = 1, max = MonpReader.MAX_ELEMENT_OCTETS) int length) {
        McpttId user = McpttId.of("u".repeat(idLength));
        Octets value = Octets.of("v".repeat(length));
        Call call = new Call(number, 0xFFFF - number, time, value, user);
        for (MonpMessage message : List.of(
                new Announcement(user, call, new TypeChange(type, time / 2, user), true, true),
                new SetupRequest(number, user, user, false, CallType.EMERGENCY, value, value),
                new Alert(user, user, value, value))) {
            assertThat(MonpReader.read(new MonpWriter().write(message))).contains(message);
        }
    }

    @Property(seed = "2", tries = 3000)
    void damagedOctetsAreRefusedOrGiveAMessageThatCanBeSentOn(@ForAll("damaged") byte[] octets) {
        MonpReader.read(ByteBuffer.wrap(octets))
                .ifPresent(message -> assertThat(MonpReader.read(new MonpWriter().write(message)))
                        .contains(message));
    }

    @Provide
    Arbitrary<byte[]> damaged() {
        return Wire.damaged(
                examples().stream().map(example -> octets(example.octets())).toList());
    }

    private static Announcement announcement(boolean confirm, boolean probeResponse) {
        return new Announcement(
                G,
                new Call(ID, 10_000, START, SDP, A),
                new TypeChange(CallType.BASIC, START + 60, B),
                confirm,
                probeResponse);
    }

    private static Optional<MonpMessage> read(String text) {
        return MonpReader.read(Wire.datagram(octets(text)));
    }

    private static byte[] octets(String text) {
        return hex(text.replace("{A}", "000b 7369703a6140782e6f7267")
                .replace("{B}", "000b 7369703a6240782e6f7267")
                .replace("{G}", "000b 7369703a6740782e6f7267")
                .replace("{SDP}", "0005 763d300d0a"));
    }
}
