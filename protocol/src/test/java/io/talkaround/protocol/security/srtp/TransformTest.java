package io.talkaround.protocol.security.srtp;

import static io.talkaround.protocol.security.srtp.Protection.Stream.FLOOR_CONTROL;
import static io.talkaround.protocol.security.srtp.Protection.Stream.SPEECH;
import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.protocol.host.Tally;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class TransformTest {
    private static final HexFormat HEX = HexFormat.of();
    private static final byte[] NO_MKI = {};

    private final Tally tally = new Tally();

    private Transform transform(int firstIndex) {
        return new Transform(new JdkGcm(), new Counting(firstIndex), tally);
    }

    private static ByteBuffer packet(String hex) {
        return ByteBuffer.wrap(HEX.parseHex(hex));
    }

    private static String hex(ByteBuffer packet) {
        if (packet == null) return null;
        byte[] bytes = new byte[packet.remaining()];
        packet.duplicate().get(bytes);
        return HEX.formatHex(bytes);
    }

    private static Context ofRfc7714() {
        SessionKey key = new SessionKey(
                HEX.parseHex("000102030405060708090a0b0c0d0e0f"), HEX.parseHex("517569642070726f2071756f"));
        return new Context(key, key, NO_MKI, 0);
    }

    private String open(Protection.Stream stream, Context context, String onAir) {
        ByteBuffer datagram = packet(onAir);
        return hex(
                transform(0).open(stream, context, datagram, Transform.endOfMki(stream, datagram, context.rocEvery)));
    }

    @Test
    void theSessionKeyOfRfc3711B3() {
        SessionKey key = SessionKey.derive(
                SPEECH, HEX.parseHex("e1f97a0d3e018be0d64fa32c06de4139"), HEX.parseHex("0ec675ad498afeebb6960b3aabe6"));
        assertThat(HEX.formatHex(key.key)).isEqualTo("c61e7a93744f39ee10734afe3ff7a087");
        assertThat(HEX.formatHex(key.iv(0, 0))).isEqualTo("30cbbc08863d8c85d49db34a");
    }

    @Test
    void thePacketsOfRfc7714() {
        String rtp =
                "8040f17b8041f8d35501a0b247616c6c696120657374206f6d6e69732064697669736120696e207061727465732074726573";
        String srtp = "8040f17b8041f8d35501a0b2f24de3a3fb34de6cacba861c9d7e4bcabe633bd50d294e6f42a5f47a"
                + "51c7d19b36de3adf8833899d7f27beb16a9152cf765ee4390cce";
        String rtcp = "81c8000d4d6172734e5450314e545032525450200000042a0000e9304c756e61" + "deadbeef".repeat(5);
        String srtcp = "81c8000d4d61727363e94885dcdab67ca727d7662f6b7e997ff5c0f76c06f32dc676a5f1730d6fda"
                + "4ce09b4686303ded0bb9275bc84aa45896cf4d2fc5abf87245d9eade800005d4";
        assertThat(hex(transform(0).protect(SPEECH, ofRfc7714(), packet(rtp)))).isEqualTo(srtp);
        assertThat(hex(transform(0x5d4).protect(FLOOR_CONTROL, ofRfc7714(), packet(rtcp))))
                .isEqualTo(srtcp);
        assertThat(open(SPEECH, ofRfc7714(), srtp)).isEqualTo(rtp);
        assertThat(open(FLOOR_CONTROL, ofRfc7714(), srtcp)).isEqualTo(rtcp);
    }

    @Tag("shared")
    @ParameterizedTest
    @CsvSource({"srtp, SPEECH", "srtcp, FLOOR_CONTROL"})
    void thePacketsOfLibsrtp(String section, Protection.Stream stream) throws IOException {
        String file = Files.readString(Path.of(System.getenv("TALKAROUND_SHARED"), "vectors/libsrtp-gcm.txt"));
        Function<String, String> value = name -> file.substring(file.indexOf("[" + section + "]"))
                .lines()
                .filter(line -> line.startsWith(name + " = "))
                .findFirst()
                .orElseThrow()
                .substring(name.length() + 3);
        Supplier<Context> context = () -> Context.ofMaster(
                HEX.parseHex(value.apply("master_key")), HEX.parseHex(value.apply("master_salt")), NO_MKI, 0);
        assertThat(hex(transform(1).protect(stream, context.get(), packet(value.apply("plain")))))
                .isEqualTo(value.apply("protected"));
        assertThat(open(stream, context.get(), value.apply("protected"))).isEqualTo(value.apply("plain"));
    }

    private static Context context(int rocEvery) {
        return Context.ofMaster(new byte[16], new byte[12], NO_MKI, rocEvery);
    }

    private List<String> burst(int rocEvery, int packets) {
        Transform transform = transform(7);
        Context context = context(rocEvery);
        return IntStream.range(0, packets)
                .mapToObj(i -> hex(transform.protect(SPEECH, context, packet("8061ffc000000000000000aa0102"))))
                .toList();
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 16})
    void theSequenceNumberRollsOver(int rocEvery) {
        Context listener = context(rocEvery);
        List<String> sent = burst(rocEvery, 200);
        assertThat(sent.get(64)).startsWith("80610000");
        assertThat(sent)
                .allSatisfy(onAir -> assertThat(open(SPEECH, listener, onAir)).endsWith("0102"));
    }

    @Test
    void aLateListenerTakesTheRolloverCounterFromThePacket() {
        String late = burst(1, 100).get(99);
        assertThat(late).endsWith("00000008");
        assertThat(open(SPEECH, context(1), late)).endsWith("0102");
    }

    @Test
    void aTalkerThatStartsAgainLowerIsHeardAndNeitherRunCanBeReplayed() {
        Context listener = context(1);
        String before = burst(1, 1).get(0);
        String after = hex(transform(2).protect(SPEECH, context(1), packet("8061ffc000000000000000aa0102")));
        assertThat(Stream.of(before, after, before, after).map(onAir -> open(SPEECH, listener, onAir) != null))
                .containsExactly(true, true, false, false);
    }

    @Test
    void aTalkerWithANewSsrcGoesOnCounting() {
        Transform transform = transform(0);
        Context talker = context(0), listener = context(0);
        for (String ssrc : List.of("aa", "aa", "bb")) {
            assertThat(open(
                            SPEECH,
                            listener,
                            hex(transform.protect(SPEECH, talker, packet("8061ffff00000000000000" + ssrc + "01")))))
                    .endsWith(ssrc + "01");
        }
    }

    @Test
    void theWindowTakesLatePacketsOnceAndNoneThatAre64Behind() {
        List<String> sent = burst(1, 100);
        Context listener = context(1);
        assertThat(IntStream.of(70, 70, 7, 7, 6, 69, 99, 69, 68)
                        .mapToObj(i -> open(SPEECH, listener, sent.get(i)) != null))
                .containsExactly(true, false, true, false, false, true, true, false, true);
        assertThat(tally.counts()).containsEntry("replayed-media", 4L).containsEntry("unauthentic-media", 0L);
    }

    @ParameterizedTest
    @EnumSource
    void noChangedOrShortenedPacketOpensOrMovesTheWindow(Protection.Stream stream) {
        String onAir = hex(transform(7).protect(stream, context(1), packet("80cc0003000000aa4d43505400020000")));
        Context listener = context(1);
        for (int bit = 0; bit < 4 * onAir.length(); bit++) {
            byte[] changed = HEX.parseHex(onAir);
            changed[bit / 8] ^= (byte) (1 << bit % 8);
            assertThat(open(stream, listener, HEX.formatHex(changed))).isNull();
            assertThat(open(stream, listener, onAir.substring(0, bit / 8 * 2))).isNull();
        }
        assertThat(tally.counts()).containsEntry("unauthentic-media", 8L * onAir.length());
        assertThat(open(stream, listener, onAir)).isNotNull();
    }

    @Property(tries = 2000, seed = "7714")
    void junkNeverOpens(@ForAll byte[] junk, @ForAll Protection.Stream stream, @ForAll boolean carriesRoc) {
        assertThat(open(stream, context(carriesRoc ? 1 : 0), HEX.formatHex(junk)))
                .isNull();
    }
}
