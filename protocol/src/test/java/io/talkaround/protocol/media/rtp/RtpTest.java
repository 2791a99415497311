package io.talkaround.protocol.media.rtp;

import static io.talkaround.protocol.floorbench.Wire.hex;
import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.protocol.floorbench.Bench;
import io.talkaround.protocol.floorbench.Wire;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** RFC 3550 5.1 and RFC 4867 4.3 and 4.4. Expected payloads are put together as strings of bits, as the RFC draws them. */
class RtpTest {
    /** TS 26.201 table 2: the nine modes, SID, SPEECH_LOST and NO_DATA. */
    private static final List<Integer> TYPES = List.of(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 14, 15);

    private static final List<Integer> BITS = List.of(132, 177, 253, 285, 317, 365, 397, 461, 477, 40, 0, 0);
    private static final String HEADER = "8061 0001 000003e8 80ff0001 ";

    private final RtpPacket packet = new RtpPacket();
    private final AmrFrames frames = new AmrFrames();

    private record Frame(int type, boolean good, String speech) {
        static Frame of(int type, Random random) {
            String speech = random.ints(BITS.get(TYPES.indexOf(type)), 0, 2)
                    .mapToObj(String::valueOf)
                    .collect(Collectors.joining());
            return new Frame(type, random.nextBoolean(), speech);
        }

        String typeAndQuality() {
            return Integer.toBinaryString(16 + type).substring(1) + (good ? 1 : 0);
        }

        /** 5.3. */
        byte[] stored() {
            return octets("0" + typeAndQuality() + "00" + speech);
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            # stored frames   | bandwidth-efficient | octet-aligned
            4c ffffffffff     | f4ffffffffffc0      | f0 4c ffffffffff
            7c                | f7c0                | f0 7c
            7c, 4c 8000000001 | ffd3 8000000001     | f0 fc 4c 8000000001
            """)
    void packsSidAndNoData(String stored, String efficient, String aligned) {
        for (String frame : stored.split(",", -1)) frames.add(hex(frame), hex(frame).length);
        assertThat(packed(false)).isEqualTo(hex(efficient));
        assertThat(packed(true)).isEqualTo(hex(aligned));
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 14, 15})
    void packsAndUnpacksEveryFrameType(int type) {
        List<Frame> one = List.of(Frame.of(type, new Random(type)));
        check(one, false);
        check(one, true);
    }

    @Property(seed = "1", tries = 200)
    void packsAndUnpacksAnyMixOfFrames(
            @ForAll @IntRange(min = 1, max = AmrFrames.MAX_FRAMES) int count,
            @ForAll long seed,
            @ForAll boolean aligned) {
        Random random = new Random(seed);
        check(
                random.ints(count, 0, TYPES.size()).boxed().toList().stream()
                        .map(index -> Frame.of(TYPES.get(index), random))
                        .toList(),
                aligned);
    }

    private void check(List<Frame> all, boolean aligned) {
        UnaryOperator<String> padded = bits -> aligned ? pad(bits) : bits;
        StringBuilder bits = new StringBuilder(padded.apply("1111"));
        for (int i = 0; i < all.size(); i++)
            bits.append(
                    padded.apply((i < all.size() - 1 ? "1" : "0") + all.get(i).typeAndQuality()));
        all.forEach(frame -> bits.append(padded.apply(frame.speech())));
        byte[] payload = octets(bits.toString());

        frames.clear();
        all.forEach(frame -> frames.add(frame.stored(), frame.stored().length));
        assertThat(packed(aligned)).isEqualTo(payload);

        AmrFrames read = new AmrFrames();
        assertThat(wrap(HEADER + HexFormat.of().formatHex(payload)) && read.unpack(packet, aligned))
                .isTrue();
        assertThat(read.count()).isEqualTo(all.size());
        for (int i = 0; i < all.size(); i++)
            assertThat(Arrays.copyOf(read.frame(i), read.length(i)))
                    .isEqualTo(all.get(i).stored());
    }

    @ParameterizedTest
    @ValueSource(strings = {"f0", "f0 4c ffffffff", "f0 4c ffffffffffff", "f0 fc", "f0 54", "f0 6c"})
    void refusesAPayloadThatDisagreesWithItsTableOrHasAReservedType(String payload) {
        assertThat(wrap(HEADER + payload)).isTrue();
        assertThat(frames.unpack(packet, true)).isFalse();
    }

    @Test
    void refusesMoreFramesThanItHolds() {
        assertThat(wrap(HEADER + "f0" + "fc".repeat(AmrFrames.MAX_FRAMES) + "7c"))
                .isTrue();
        assertThat(frames.unpack(packet, true)).isFalse();
    }

    @Test
    void findsThePayloadPastContributorsAndAnExtensionAndBeforePadding() {
        assertThat(wrap("b1e1 0001 000003e8 80ff0001 11111111 bede0001 22222222 f07c 000003"))
                .isTrue();
        assertThat(packet.payloadType()).isEqualTo(97);
        assertThat(packet.timestamp()).isEqualTo(1000);
        assertThat(packet.ssrc()).isEqualTo(0x80FF0001L);
        assertThat(frames.unpack(packet, true)).isTrue();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                HEADER,
                "4061 0001 000003e8 80ff0001 f07c",
                "8161 0001 000003e8 80ff0001 f07c",
                "9061 0001 000003e8 80ff0001 f07c",
                "9061 0001 000003e8 80ff0001 bedeffff f07c",
                "a061 0001 000003e8 80ff0001 f0ff"
            })
    void refusesWhatIsNoRtpPacketWithAPayload(String octets) {
        assertThat(wrap(octets)).isFalse();
    }

    @Test
    void numbersAndStampsPacketsAndMarksEachBurst() {
        RtpStream stream = new RtpStream(0x80FF0001L, () -> -1L); // sequence and timestamp start just before they wrap
        AmrFormat format = new AmrFormat(97, true, 2, AmrFormat.ALL_MODES);
        Supplier<byte[]> next = () -> Wire.octets(stream.write(frames, 0, format, ByteBuffer.allocate(64)));
        frames.add(hex("7c"), 1);
        frames.add(hex("7c"), 1);
        stream.startBurst(0, false);
        assertThat(next.get()).isEqualTo(hex("80e1 ffff ffffffff 80ff0001 f0fc7c"));
        assertThat(next.get()).isEqualTo(hex("8061 0000 0000027f 80ff0001 f0fc7c"));
        stream.startBurst(20_000_000, false); // sooner than the speech already sent lasts
        assertThat(next.get()).isEqualTo(hex("80e1 0001 000004ff 80ff0001 f0fc7c"));
        stream.startBurst(1_000_000_000, false);
        assertThat(next.get()).isEqualTo(hex("80e1 0002 00003e7f 80ff0001 f0fc7c"));
    }

    @Test
    void choosesTheBestAllowedModeThatIsNoFaster() {
        AmrFormat format = new AmrFormat(97, false, 1, 0b1_0001_0100);
        assertThat(IntStream.rangeClosed(0, 8).map(format::modeNearest)).containsExactly(2, 2, 2, 2, 4, 4, 4, 4, 8);
    }

    @Test
    void theRingKeepsOrderAsItWraps() {
        PacketRing ring = new PacketRing(2);
        ring.add(Wire.datagram(new byte[1]));
        for (int length = 2; length < 7; length++) {
            ring.add(Wire.datagram(new byte[length]));
            assertThat(ring.isFull()).isTrue();
            assertThat(Wire.octets(ring.remove())).isEqualTo(new byte[length - 1]);
        }
    }

    @Property(seed = "2", tries = 3000)
    void damagedPacketsAreRefusedOrHoldAsMuchAsTheirLengthSays(
            @ForAll("damaged") byte[] octets, @ForAll boolean aligned) {
        if (packet.wrap(ByteBuffer.wrap(octets)) && frames.unpack(packet, aligned)) {
            assertThat(packed(aligned)).hasSize(packet.payloadEnd() - packet.payloadStart());
        }
    }

    @Provide
    Arbitrary<byte[]> damaged() {
        return Wire.damaged(List.of(
                Bench.speech("B"),
                hex(HEADER + "ffd3 8000000001"),
                hex("b1e1 0001 000003e8 80ff0001 11111111 bede0001 22222222 f07c 000003")));
    }

    private boolean wrap(String octets) {
        return packet.wrap(Wire.datagram(hex(octets)));
    }

    private byte[] packed(boolean aligned) {
        byte[] used = new byte[RtpPacket.MAX_OCTETS];
        Arrays.fill(used, (byte) 0xFF);
        ByteBuffer out = ByteBuffer.wrap(used);
        frames.pack(out, aligned);
        return Wire.octets(out.flip());
    }

    private static String pad(String bits) {
        return bits + "0".repeat(-bits.length() & 7);
    }

    private static byte[] octets(String bits) {
        String whole = pad(bits);
        byte[] octets = new byte[whole.length() / 8];
        for (int i = 0; i < octets.length; i++) octets[i] = (byte) Integer.parseInt(whole, 8 * i, 8 * i + 8, 2);
        return octets;
    }
}
