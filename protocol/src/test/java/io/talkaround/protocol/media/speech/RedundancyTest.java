package io.talkaround.protocol.media.speech;

import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.protocol.common.Refusal;
import io.talkaround.protocol.config.Speech;
import io.talkaround.protocol.floorbench.Tshark;
import io.talkaround.protocol.floorbench.Wire;
import io.talkaround.protocol.media.speech.LossyGroup.Radio;
import io.talkaround.protocol.media.speech.LossyGroup.Sent;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Reports of loss, and the repeats that they call for. */
class RedundancyTest {
    private static final Speech ADAPTIVE = new Speech(2, 97, true, 1, Speech.ADAPTIVE);

    private LossyGroup group = new LossyGroup(3, ADAPTIVE);

    private Radio ann() {
        return group.radios.get(0);
    }

    private Radio bob() {
        return group.radios.get(1);
    }

    private Radio cat() {
        return group.radios.get(2);
    }

    private static List<Integer> upTo(int count) {
        return IntStream.range(0, count).boxed().toList();
    }

    /** A receiver report with one block (RFC 3550 6.4.2), as anyone could send it. */
    private static ByteBuffer plainReport(int source, int of256) {
        return Wire.datagram(
                Wire.hex("81c90007 0000004d %08x %02x000010 00000064".formatted(source, of256) + "00".repeat(12)));
    }

    @Test
    void jitterReorderingAndOneLostPacketLeaveTheAirAlone() {
        group.arrivalMs = now -> now + group.random.nextInt(80);
        int[] packets = {0};
        bob().loses = () -> ++packets[0] == 100;

        assertThat(group.say(ann(), 20_000))
                .hasSize(1000)
                .allMatch(sent -> sent.types().equals(List.of(2)));
        assertThat(group.reports()).isEmpty();
    }

    @ParameterizedTest(name = "{0} lost in runs of {1}")
    @CsvSource({"0.05, 1, 0.01", "0.1, 3, 0.02", "0.3, 1, 0.02", "0.3, 3, 0.04", "0.5, 3, 0.08"})
    void whatIsLostComesAgainWithinTheBounds(double share, int run, double stillLost) {
        bob().loseInRuns(share, run);
        ann().loseInRuns(share, run);
        List<Sent> burst = group.say(ann(), 60_000);

        assertThat(bob().played).doesNotHaveDuplicates().doesNotContain(-1);
        assertThat(1 - bob().played.size() / 3000.0).isLessThan(stillLost);
        assertThat(bob().mostFramesLate).isLessThanOrEqualTo(9);
        assertThat(LossyGroup.peakKbps(group.air)).isLessThanOrEqualTo(80);
        assertThat(burst).hasSizeBetween(3000, 3009);
        assertThat(cat().played).as("the listener with a clean link").isEqualTo(upTo(3000));
        assertThat(cat().repaired).isZero();
        assertThat(cat().endsMs)
                .as("the end is told with the first packet that has no new frame")
                .contains(burst.get(3000).atMs() + 2);
    }

    @Test
    void longRunsAreMetWithSpreadAndHeavyLossWithMoreCopiesInASlowerMode() {
        List<Sent> chosen = new ArrayList<>();
        for (double[] link : new double[][] {{0.08, 1}, {0.08, 5}, {0.55, 3}}) {
            group = new LossyGroup(2, ADAPTIVE);
            bob().loseInRuns(link[0], (int) link[1]);
            chosen.add(group.say(ann(), 30_000).get(1400));
        }
        assertThat(chosen.get(0).types()).hasSizeLessThan(4).containsOnly(2);
        assertThat(chosen.get(1).types()).hasSizeGreaterThan(7).containsOnly(2, 15);
        assertThat(chosen.get(2).types()).containsOnly(1, 15);
        assertThat(chosen.get(2).copies()).isGreaterThan(4);
    }

    @Test
    void whatWasLearntCoversTheFirstAndLastFramesOfAnyonesNextBurstAndIsForgottenInTime() {
        bob().loseInRuns(0.3, 3);
        group.say(ann(), 3000);
        group.pass(60_000);
        for (Radio talker : List.of(ann(), cat())) {
            int[] packets = {0};
            bob().loses = () -> ++packets[0] <= 3 || (packets[0] > 46 && packets[0] <= 50);
            group.say(talker, 1000);
            assertThat(bob().played).containsExactlyInAnyOrderElementsOf(upTo(50));
        }

        bob().loses = () -> false;
        group.say(ann(), 21_000);
        assertThat(group.say(ann(), 1000))
                .hasSize(50)
                .allMatch(sent -> sent.types().equals(List.of(2)));
    }

    @ParameterizedTest(name = "multicast held for {0} ms")
    @ValueSource(ints = {1, 307})
    void twoHundredRadiosThatAllLoseSendFewReports(int beaconMs) {
        group = new LossyGroup(200, ADAPTIVE);
        group.arrivalMs = now -> (now + 2) / beaconMs * beaconMs + beaconMs;
        group.say(ann(), 2000);
        group.radios.forEach(radio -> radio.loseInRuns(0.3, 3));
        List<Sent> burst = group.say(ann(), 20_000);

        assertThat(burst.get(200).copies()).isGreaterThan(2);
        assertThat(group.reports()).hasSizeBetween(5, 20 * 6);
    }

    @Test
    void aStrangerGetsNoMorePacketsAndNoMoreThanTheBitRate() {
        ann().ports.onFloorControl(plainReport(4711, 255));
        assertThat(group.say(ann(), 1000)).as("a report on another stream").allMatch(sent -> sent.copies() == 1);

        group.air.clear();
        for (int i = 0; i < 1000; i++) ann().ports.onFloorControl(plainReport(ann().ssrc, 255 - i % 200));
        group.pass(1000);
        assertThat(group.air).as("a radio that is not talking").isEmpty();

        List<Sent> burst = group.say(ann(), 5000);
        assertThat(burst).hasSizeBetween(250, 259).anyMatch(sent -> sent.copies() > 1);
        assertThat(LossyGroup.peakKbps(burst)).isLessThanOrEqualTo(80);
        assertThat(ann().client.counters()).containsEntry("malformed-floor-control", 0L);
    }

    @Test
    void aListenerWhoLosesNothingNeedsNoRepeatsHoweverThePacketsAreShuffled() {
        group = new LossyGroup(2, new Speech(2, 97, true, 1, 3));
        group.arrivalMs = now -> now + group.random.nextInt(45);
        group.say(ann(), 10_000);

        assertThat(bob().repaired).isZero();
        assertThat(bob().played).containsAll(upTo(500));
    }

    @Test
    void aReportOfAnEndlessRunDoesNotSwitchTheRepeatsOff() {
        String block = "80cf0005 0000004d 01000003 %08x 00003fff 3fff0000".formatted(ann().ssrc);
        ann().ports.onFloorControl(Wire.datagram(Wire.hex("80c90001 0000004d" + block)));
        bob().loseInRuns(0.3, 3);

        assertThat(group.say(ann(), 2000).get(90).copies()).isGreaterThan(2);
    }

    @Test
    void timestampsThatAreASampleOutLoseNoFrame() {
        bob().played.clear();
        for (int n = 0; n < 20; n += 2) {
            String frames =
                    "f08404" + "%08x".formatted(n) + "00".repeat(13) + "%08x".formatted(n + 1) + "00".repeat(13);
            bob().ports
                    .onSpeech(Wire.datagram(
                            Wire.hex("8061%04x %08x 0000004d".formatted(n / 2, 320 * n + 100 - n) + frames)));
            bob().ports.onDrained();
            group.pass(40);
        }
        assertThat(bob().played).isEqualTo(upTo(20));
    }

    @Test
    void aQuickAnswerIsNotRefusedForTheSakeOfTheLastRepeats() throws Refusal {
        group = new LossyGroup(2, new Speech(2, 97, true, 1, 3), 0);
        ann().client.pressPtt();
        group.pass(1000);
        ann().client.releasePtt();
        ann().client.onCaptureEnded();
        group.pass(130);
        assertThat(ann().client.isTransmitting()).isTrue();

        bob().client.pressPtt();
        group.pass(300);
        assertThat(bob().client.isTransmitting()).isTrue();
    }

    @Test
    void theCodeplugForbidsIt() {
        group = new LossyGroup(2, new Speech(2, 97, true, 1, 0));
        bob().loseInRuns(0.3, 3);
        ann().ports.onFloorControl(plainReport(ann().ssrc, 100));

        assertThat(group.say(ann(), 5000)).hasSize(250).allMatch(sent -> sent.copies() == 1);
        assertThat(group.reports()).isEmpty();
    }

    @ParameterizedTest(name = "mode {0}, {1} frames in a packet, {2} repeats")
    @CsvSource({"2, 1, 1, 2", "2, 1, 3, 4", "8, 1, 2, 3", "8, 1, 5, 6", "2, 2, 2, 6", "2, 5, 3, 10", "2, 12, 2, 12"})
    void theCodeplugFixesIt(int mode, int frames, int repeats, int carried) {
        group = new LossyGroup(2, new Speech(mode, 97, true, frames, repeats));
        List<Sent> burst = group.say(ann(), 2400);

        assertThat(burst.get(100 / frames).copies()).isEqualTo(carried);
        assertThat(burst).allMatch(sent -> sent.types().size() <= Math.max(frames, 10));
        assertThat(LossyGroup.peakKbps(burst)).isLessThanOrEqualTo(80);
        assertThat(bob().played).isEqualTo(upTo(120));
    }

    /** The marker is for a packet whose first frame begins the talkspurt, and the timestamp is that frame's (RFC 4867 4.1). */
    @Test
    void wiresharkReadsTheReportsAndTheRepeats(@TempDir Path folder) throws Exception {
        int[] packets = {0};
        bob().loses = () -> ++packets[0] >= 4 && packets[0] <= 6;
        int first = ByteBuffer.wrap(group.say(ann(), 1000).get(0).octets()).getChar(2);
        List<String> report = Tshark.fields(
                folder,
                List.of(group.reports().get(0).octets()),
                List.of("-d", "udp.port==40002,rtcp"),
                List.of(
                        "rtcp.pt",
                        "rtcp.senderssrc",
                        "rtcp.ssrc.cum_nr",
                        "rtcp.sdes.text",
                        "rtcp.xr.bt",
                        "rtcp.length_check",
                        "_ws.expert",
                        "rtcp.xr.beginseq",
                        "rtcp.xr.chunk.bit_vector"));
        // It goes back to the 25 packets of the burst that set the call up.
        assertThat(report.get(0))
                .startsWith("201,202,207\t0x000003e9,0x000003e9\t3\tsip:r1@x.org\t1,4\t1\t\t"
                        + Math.floorMod(first - 25, 1 << 16) + "\t" + 0b111111111111111 + "," + 0b111111111111100
                        + ",");
        assertThat(Integer.parseInt(report.get(0).replaceAll(".*,", "")) >> 12).isEqualTo(0b011);

        group = new LossyGroup(2, new Speech(2, 97, false, 1, 2));
        List<Sent> burst = group.say(ann(), 1000);
        List<String> speech = Tshark.fields(
                folder,
                burst.stream().map(Sent::octets).toList(),
                List.of(
                        "-d",
                        "udp.port==40002,rtp",
                        "-d",
                        "rtp.pt==97,amr",
                        "-o",
                        "amr.mode:Wideband AMR",
                        "-o",
                        "amr.encoding.version:RFC 3267 BW-efficient"),
                List.of("rtp.marker", "rtp.timestamp", "amr.wb.toc.ft", "_ws.expert"));
        long zero = Long.parseLong(speech.get(0).split("\t", -1)[1]);
        assertThat(List.of(speech.get(1), speech.get(4), speech.get(20), speech.get(57)))
                .containsExactly(
                        "0\t" + (zero + 320) + "\t2\t",
                        "1\t" + zero + "\t2,15,15,15,2\t",
                        "0\t" + (zero + 11 * 320) + "\t2,15,15,15,15,2,15,15,15,2\t",
                        "0\t" + (zero + 48 * 320) + "\t2" + ",15".repeat(9) + "\t");
    }
}
