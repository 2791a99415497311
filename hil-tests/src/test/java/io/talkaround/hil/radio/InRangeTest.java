package io.talkaround.hil.radio;

import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.hil.Desk;
import io.talkaround.hil.DeskTest;
import io.talkaround.hil.modem.ModemSimulator;
import io.talkaround.hil.process.LoopbackNet;
import io.talkaround.hil.process.RadioEvent;
import io.talkaround.hil.process.RadioProcess;
import java.nio.file.Files;
import java.util.List;
import org.junit.jupiter.api.Test;

class InRangeTest extends DeskTest {
    private static final String PRESENCE = "[presence]\nevery = '1s'\nposition = 'always'\n";

    @Test
    void radiosListEachOtherAndAPressThatNobodyHearsSaysSo() throws Exception {
        RadioProcess ann = desk.radio("ann", 1, PRESENCE, "--speaker", "ann.wav", "--pcap", "ann.pcap");
        ann.send("ptt down");
        assertThat(ann.await("nobody-in-range").members()).containsEntry("group", "fire");
        ann.send("ptt up");

        try (ModemSimulator sky = new ModemSimulator(Files.createDirectory(desk.folder.resolve("sky")))) {
            sky.setFix(47.5, -122.25);
            desk.file("bob-board.toml", """
                    format = 1
                    gnss = { port = '%s' }
                    battery = { voltage = '%s', low-mv = 3500, empty-mv = 3300 }
                    """.formatted(sky.port("nmea"), desk.file("voltage", "3900000")));
            RadioProcess bob = desk.radio("bob", 2, PRESENCE, "--board", "bob-board.toml");
            assertThat(bob.await("in-range").text("user")).isEqualTo("sip:ann@example.org");
            assertThat(ann.await("in-range").text("user")).isEqualTo("sip:bob@example.org");
            Desk.until(
                    "his battery and position are known",
                    () -> List.of("millivolts=3900", "latitude=47.5, longitude=-122.25").stream()
                            .allMatch(ann.status().text("in-range")::contains));
            int told = ann.events().size();
            ann.send("ptt down");
            bob.await("floor-taken");
            bob.close();
            ann.send("ptt up");
            assertThat(ann.await("out-of-range").text("user")).isEqualTo("sip:bob@example.org");
            assertThat(ann.events().stream().skip(told).map(RadioEvent::name))
                    .doesNotContain("nobody-in-range", "fault");
        }

        desk.file("cat.toml", desk.net.codeplug("cat", 3).replace("sip:fire", "sip:Fire") + PRESENCE);
        desk.start(List.of(), "cat");
        assertThat(ann.await("fault").text("message")).contains("only in letter case");
        assertThat(ann.stop()).isZero();
        assertThat(Notes.secondsOf(desk, "ann.wav", 560))
                .as("of the last notes of its slide")
                .isBetween(0.03, 0.09);

        String tshark =
                "tshark -r ann.pcap -d udp.port==" + LoopbackNet.FLOOR_PORT + ",rtcp -T fields -e ip.src -e rtcp.pt"
                        + " -e rtcp.sdes.text -e rtcp.app.name -e rtcp.length_check -e _ws.malformed -Y 'rtcp.pt == 201'";
        assertThat(desk.shell(tshark).lines().map(String::strip).distinct())
                .containsExactlyInAnyOrder(
                        desk.net.host(1) + "\t201,202,204\tsip:ann@example.org\tTKPR\t1",
                        desk.net.host(1) + "\t201,202,204,203\tsip:ann@example.org\tTKPR\t1",
                        desk.net.host(2) + "\t201,202,204\tsip:bob@example.org\tTKPR\t1",
                        desk.net.host(3) + "\t201,202,204\tsip:cat@example.org\tTKPR\t1");
    }
}
