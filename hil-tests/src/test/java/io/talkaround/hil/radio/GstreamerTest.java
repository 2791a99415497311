package io.talkaround.hil.radio;

import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.hil.DeskTest;
import io.talkaround.hil.MarkedSpeech;
import io.talkaround.hil.process.RadioProcess;
import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** RFC 4867 against another implementation. GStreamer knows the octet-aligned form only. */
class GstreamerTest extends DeskTest {
    @ParameterizedTest
    @CsvSource({"2, 1", "8, 3"})
    void gstreamerDecodesWhatTheRadioSends(int mode, int framesPerPacket) throws Exception {
        MarkedSpeech.write(desk, "said.wav", "");
        String speech = "[speech]\noctet-align = true\nmode = " + mode + "\nframes-per-packet = " + framesPerPacket;
        RadioProcess ann = desk.radio("ann", 1, speech, "--mic", "said.wav", "--pcap", "air.pcap");
        ann.send("ptt down");
        ann.await("floor-granted");
        Thread.sleep(MarkedSpeech.LENGTH_MS);
        assertThat(ann.stop()).isZero();

        desk.shell(
                "gst-launch-1.0 -q filesrc location=air.pcap ! pcapparse dst-port=20000"
                        + " ! 'application/x-rtp,media=audio,clock-rate=16000,encoding-name=AMR-WB,encoding-params=(string)1,"
                        + "octet-align=(string)1,payload=97' ! rtpamrdepay ! amrwbdec ! wavenc ! filesink location=decoded.wav");

        MarkedSpeech.assertHeardIn(desk, "decoded.wav");
    }

    @Test
    void theRadioPlaysWhatGstreamerSendsOnThePortAndPayloadTypeOfTheSdp() throws Exception {
        MarkedSpeech.write(desk, "said.wav", "");
        RadioProcess bob = desk.radio("bob", 2, "", "--speaker", "bob.wav");
        desk.sendToGroup(8809, announcement("""
                v=0
                o=- 1 1 IN IP4 127.0.0.1
                s=-
                c=IN IP4 %s/255
                t=0 0
                m=audio 21000 RTP/AVP 104
                i=speech
                a=rtpmap:104 AMR-WB/16000
                a=fmtp:104 octet-align=1
                m=application 21002 udp MCPTT
                """.formatted(desk.net.multicast())));
        bob.await("call-started");

        // A socket that is bound to a loopback address sends its multicast on the loopback interface.
        desk.shell(
                "gst-launch-1.0 -q filesrc location=said.wav ! wavparse ! audiobuffersplit output-buffer-duration=1/50"
                        + " ! voamrwbenc band-mode=6 ! rtpamrpay pt=104 ! udpsink auto-multicast=false port=21000 bind-address="
                        + desk.net.host(9) + " host=" + desk.net.multicast());
        bob.await("floor-taken");
        assertThat(bob.stop()).isZero();

        MarkedSpeech.assertHeardIn(desk, "bob.wav");
    }

    /** TS 24.379 15.1.3. */
    static byte[] announcement(String sdp) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        DataOutputStream message = new DataOutputStream(bytes);
        String now = "%010x".formatted(System.currentTimeMillis() / 1000);
        message.write(HexFormat.of().parseHex("02" + "1234" + "01" + "2710" + now + now));
        for (String text :
                List.of("sip:fire@example.org", sdp.replace("\n", "\r\n"), "sip:gst@x.org", "sip:gst@x.org")) {
            message.writeUTF(text);
        }
        return bytes.toByteArray();
    }
}
