package io.talkaround.protocol.media.sdp;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.protocol.common.MediaAddress;
import io.talkaround.protocol.common.Octets;
import io.talkaround.protocol.floorbench.Setup;
import io.talkaround.protocol.floorbench.Wire;
import io.talkaround.protocol.media.rtp.AmrFormat;
import java.net.InetAddress;
import java.util.List;
import java.util.Optional;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The lines are those of TS 24.379 10.2.1.1.2, RFC 4566 and RFC 4867 8.2. */
class SessionDescriptionTest {
    private static final String GROUP = """
            v=0
            o=- 7 1 IN IP4 192.0.2.1
            s=-
            c=IN IP4 239.1.1.1/255
            t=0 0
            m=audio 40000 RTP/AVP 97
            i=speech
            a=rtpmap:97 AMR-WB/16000
            m=application 40002 udp MCPTT
            a=fmtp:MCPTT mc_queueing
            """;
    private static final MediaAddress MEDIA = new MediaAddress(Setup.address("239.1.1.1"), 40000, 40002);
    private static final SessionDescription SESSION =
            new SessionDescription(MEDIA, new AmrFormat(97, false, 1, AmrFormat.ALL_MODES), true, false);

    @Test
    void writesAGroupCall() {
        assertThat(SESSION.write(Setup.address("192.0.2.1"), 7).text()).isEqualTo(GROUP.replace("\n", "\r\n"));
    }

    @Test
    void writesIpv6WithoutATtlAndStatesTheFormat() {
        SessionDescription session = new SessionDescription(
                new MediaAddress(Setup.address("ff15::1"), 5000, 5002),
                new AmrFormat(110, true, 3, 0b101),
                false,
                false);
        assertThat(session.write(Setup.address("2001:db8::1"), 7).text().lines())
                .containsExactly(
                        "v=0",
                        "o=- 7 1 IN IP6 2001:db8:0:0:0:0:0:1",
                        "s=-",
                        "c=IN IP6 ff15:0:0:0:0:0:0:1",
                        "t=0 0",
                        "m=audio 5000 RTP/AVP 110",
                        "i=speech",
                        "a=rtpmap:110 AMR-WB/16000",
                        "a=fmtp:110 octet-align=1; mode-set=0,2",
                        "a=ptime:60",
                        "m=application 5002 udp MCPTT");
    }

    @Test
    void readsOrdinaryVariantsAlike() {
        for (String text : List.of(
                GROUP,
                GROUP.replace("\n", "\r\n"),
                GROUP.strip(),
                GROUP.replace("udp", "UDP"),
                GROUP.replace("/255", ""),
                GROUP.replace("16000", "16000/1"),
                GROUP.replace("mc_queueing", "mc_priority=5;mc_queueing"),
                GROUP.replace("i=speech", "b=CT:41\na=sendrecv"))) {
            assertThat(parse(text)).as(text).contains(SESSION);
        }
    }

    @Test
    void takesTheFirstFormatItCanPlayAndTheAddressOfTheMedia() {
        AmrFormat.Limits fourFrames =
                new AmrFormat.Limits(8, false, false, AmrFormat.Limits.UNLIMITED, 4, AmrFormat.Limits.UNLIMITED);
        assertThat(parse("""
                c=IN IP4 239.9.9.9
                m=video 6000 RTP/AVP 99
                m=application 40002 udp MCPTT
                c=IN IP4 239.1.1.1/1
                m=audio 40000 RTP/AVP 0 98 99 100
                c=IN IP4 239.1.1.1/1
                a=rtpmap:98 AMR-WB/16000
                a=fmtp:98 octet-align=1; crc=1
                a=rtpmap:99 AMR-WB/16000
                a=fmtp:99 mode-set=1,8;octet-align=1
                a=rtpmap:100 AMR-WB/16000
                a=ptime:100
                a=maxptime:80
                """))
                .contains(new SessionDescription(MEDIA, new AmrFormat(99, true, 4, 0x102, fourFrames), false, false));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            AMR-WB/16000  | AMR/8000
            AMR-WB/16000  | AMR-WB/16000/2
            RTP/AVP       | RTP/AVPF
            97            | 128
            40000         | 0
            40000         | 65536
            40000         | 8809
            40000         | 40002
            m=application | m=video
            239.1.1.1     | example.org
            239.1.1.1     | 239.1.1.256
            i=speech      | c=IN IP4 239.1.1.2
            i=speech      | a=fmtp:97 mode-set=9
            i=speech      | a=fmtp:97 interleaving=4
            i=speech      | a=fmtp:97 channels=2
            i=speech      | a=fmtp:97 robust-sorting=1
            """)
    void refusesASessionThatItCannotHold(String good, String bad) {
        assertThat(parse(GROUP.replace(good, bad))).isEmpty();
    }

    @Property(seed = "1", tries = 200)
    void survivesTheRoundTrip(
            @ForAll @IntRange(min = 9000, max = 65_533) int port,
            @ForAll @IntRange(min = 96, max = 127) int type,
            @ForAll @IntRange(min = 1, max = 12) int frames,
            @ForAll @IntRange(min = 1, max = 0x1FF) int modes,
            @ForAll boolean aligned,
            @ForAll boolean queueing,
            @ForAll boolean ipv6) {
        InetAddress address = Setup.address(ipv6 ? "ff15::a:1" : "192.0.2.9");
        SessionDescription session = new SessionDescription(
                new MediaAddress(address, port, port + 2),
                new AmrFormat(type, aligned, frames, modes),
                queueing,
                false);
        assertThat(SessionDescription.parse(session.write(address, port))).contains(session);
    }

    @Property(seed = "2", tries = 3000)
    void damagedTextIsRefusedOrGivesASessionThatCanBeWritten(@ForAll("damaged") byte[] octets) {
        SessionDescription.parse(Octets.of(octets))
                .ifPresent(session -> assertThat(SessionDescription.parse(session.write(MEDIA.address(), 1)))
                        .contains(session));
    }

    @Provide
    Arbitrary<byte[]> damaged() {
        String ipv6 = GROUP.replace("IP4 239.1.1.1/255", "IP6 ff15::1")
                .replace("i=speech", "a=fmtp:97 mode-set=1,2\na=ptime:40");
        return Wire.damaged(List.of(GROUP.getBytes(UTF_8), ipv6.getBytes(UTF_8)));
    }

    private static Optional<SessionDescription> parse(String text) {
        return SessionDescription.parse(Octets.of(text));
    }
}
