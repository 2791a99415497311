package io.talkaround.hil.radio;

import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.hil.Desk;
import io.talkaround.hil.DeskTest;
import io.talkaround.hil.modem.ModemSimulator;
import io.talkaround.hil.motion.SimulatedAccelerometer;
import io.talkaround.hil.motion.Trace;
import io.talkaround.hil.process.RadioEvent;
import io.talkaround.hil.process.RadioProcess;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.NetworkInterface;
import java.net.StandardProtocolFamily;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** Whole radios: Ann falls, Cat works alone, and Bob, who leads them, has a map. */
class CallsForHelpTest extends DeskTest {
    private static final String ANN = "sip:ann@example.org", CAT = "sip:cat&'amp;@example.org";
    private static final String LABEL = "</remarks>\"Zoë\" <!--";
    private static final String PRESENCE = "[presence]\nevery = '1s'\nposition = 'always'\n";

    @Test
    void aFallAndASilenceRaiseAlertsThatReachTheMap() throws Exception {
        try (ModemSimulator sky = new ModemSimulator(Files.createDirectory(desk.folder.resolve("sky")));
                SimulatedAccelerometer chest =
                        new SimulatedAccelerometer(desk.folder, SimulatedAccelerometer.Chip.MPU6050);
                DatagramChannel tablet = listenAt(desk.net.host(200));
                DatagramChannel mesh = listenAt(desk.net.multicast())) {
            sky.setFix(47.5, -122.25);
            chest.start();
            desk.file("board.toml", "format = 1\n[gnss]\nport = '" + sky.port("nmea") + "'\n" + chest.table());
            desk.file(
                    "ann.toml",
                    desk.net.codeplug("ann", 1) + PRESENCE + "[safety]\nwarn-for = '1s'\nopen-microphone = '1500ms'\n");
            desk.file(
                    "cat.toml",
                    desk.net.codeplug("cat", 3).replace("sip:cat@example.org", CAT)
                            + "[safety]\nlone-worker = '2s'\nwarn-for = '4s'\nman-down = true\n" + cot(mesh)
                            + "others = false\n");
            RadioProcess bob = desk.radio(
                    "bob", 2, "members = [{ id = '" + ANN + "', label = '" + LABEL + "' }]\n" + PRESENCE + cot(tablet));
            RadioProcess ann = desk.start(List.of(), "ann", "--board", "board.toml", "--state", "ann");
            RadioProcess cat = desk.start(List.of(), "cat", "--speaker", "cat.wav");

            assertThat(cat.await("fault").text("message")).contains("no accelerometer");
            assertThat(cat.await("safety-warning").text("cause")).isEqualTo("lone-worker");
            assertThat(cat.status().text("safety")).as("status is no answer").contains("lone-worker");
            cat.send("ok");
            cat.await("safety-answered");

            Desk.until("Ann has a position", () -> bob.status().text("in-range").contains("latitude"));
            assertThat(ann.events()).extracting(RadioEvent::name).doesNotContain("safety-warning", "fault");
            chest.play(Trace.FALLING);
            assertThat(ann.await("safety-warning").members())
                    .containsEntry("cause", "man-down")
                    .containsEntry("sign", "fall");
            assertThat(alertOf(ann, ANN).members())
                    .containsEntry("cause", "man-down")
                    .containsEntry("position", Map.of("latitude", 47.5, "longitude", -122.25));
            assertThat(alertOf(bob, ANN).text("position")).contains("47.5");
            assertThat(bob.await("floor-taken").members())
                    .containsEntry("talker", ANN)
                    .containsEntry("type", "emergency");
            bob.await("talker-released");
            assertThat(bob.status().number("counters", "playout-played")).isPositive();

            cat.await("safety-warning");
            assertThat(alertOf(cat, CAT).text("cause")).isEqualTo("lone-worker");
            cat.send("alert off");
            bob.await("alert-cancelled", event -> event.text("user").equals(CAT));
            assertThat(cat.stop()).isZero();
            assertThat(Notes.secondsOf(desk, "cat.wav", 2500))
                    .as("of the warning's pips")
                    .isGreaterThan(0.3);

            ann.close();
            chest.put("in_accel_scale", "");
            RadioProcess again = desk.start(List.of(), "ann", "--board", "board.toml", "--state", "ann");
            assertThat(alertOf(again, ANN).text("cause")).isEqualTo("man-down");
            Desk.until(
                    "the sensor is missed", () -> again.events().toString().contains("The accelerometer has failed"));
            chest.put("in_accel_scale", "0.000598");
            assertThat(again.await("recovered").text("message")).contains("accelerometer");
            assertThat(again.stop()).isZero();
            assertThat(desk.talkaround("doctor", "--board", "board.toml").out())
                    .containsPattern("ok +motion +The accelerometer reads [01]\\.\\d+ g, 50 times")
                    .containsPattern("leans by 8\\d degrees");

            assertThatTheMapShowsIt(tablet, mesh);
        }
    }

    private void assertThatTheMapShowsIt(DatagramChannel tablet, DatagramChannel mesh) throws Exception {
        List<String> command = new ArrayList<>(List.of("node", Desk.CHECKOUT + "/hil-tests/cot/read.mjs"));
        List<String> fromBob = save(tablet, "bob");
        command.addAll(fromBob);
        command.addAll(save(mesh, "cat"));
        Desk.Outcome parser = desk.run(command);
        assertThat(parser.status())
                .as("./verify installs the parser. %s", parser.err())
                .isZero();
        List<Map<String, Object>> events = parser.out()
                .lines()
                .map(line -> RadioEvent.parse(line).members())
                .toList();
        Map<String, Object> hers = Map.of(
                "latitude",
                47.5,
                "longitude",
                -122.25,
                "id",
                "talkaround-" + ANN,
                "callsign",
                LABEL,
                "type",
                "a-f-G-U-C");
        assertThat(events.subList(0, fromBob.size()))
                .anySatisfy(event -> assertThat(event).containsAllEntriesOf(hers))
                .anySatisfy(event -> assertThat(event)
                        .containsEntry("type", "b-a-o-tbl")
                        .containsEntry("fresh", true)
                        .containsEntry("latitude", 47.5)
                        .containsEntry("callsign", LABEL + "-Alert")
                        .containsEntry("emergency", Map.of("type", "911 Alert"))
                        .containsEntry("remarks", ANN + ", alert: man-down"))
                .anySatisfy(event -> assertThat(event)
                        .containsEntry("id", "talkaround-" + CAT + "-9-1-1")
                        .containsEntry("emergency", Map.of("cancel", true)));
        assertThat(events.subList(fromBob.size(), events.size()))
                .allSatisfy(event -> assertThat(event).containsEntry("id", "talkaround-" + CAT + "-9-1-1"))
                .first()
                .satisfies(event ->
                        assertThat(event).containsEntry("remarks", CAT + ", alert: lone-worker, position unknown"));
    }

    private static RadioEvent alertOf(RadioProcess radio, String user) throws IOException {
        return radio.await("alert", event -> event.text("user").equals(user));
    }

    private static DatagramChannel listenAt(String host) throws IOException {
        InetAddress address = InetAddress.getByName(host);
        DatagramChannel channel =
                DatagramChannel.open(StandardProtocolFamily.INET).bind(new InetSocketAddress(address, 0));
        if (address.isMulticastAddress()) channel.join(address, NetworkInterface.getByName("lo"));
        channel.configureBlocking(false);
        return channel;
    }

    private static String cot(DatagramChannel map) throws IOException {
        InetSocketAddress at = (InetSocketAddress) map.getLocalAddress();
        return "[cot]\naddress = '" + at.getAddress().getHostAddress() + "'\nport = " + at.getPort()
                + "\nevery = '1s'\n";
    }

    private List<String> save(DatagramChannel map, String stem) throws IOException {
        List<String> files = new ArrayList<>();
        for (ByteBuffer in = ByteBuffer.allocate(4096); map.receive(in.clear()) != null; ) {
            files.add(stem + files.size() + ".xml");
            Files.write(desk.folder.resolve(files.get(files.size() - 1)), Arrays.copyOf(in.array(), in.position()));
        }
        return files;
    }
}
