package io.talkaround.firmware.buttons;

import static io.talkaround.firmware.buttons.SimulatedInputs.ABS;
import static io.talkaround.firmware.buttons.SimulatedInputs.KEY;
import static io.talkaround.firmware.buttons.SimulatedInputs.REL;
import static io.talkaround.firmware.buttons.SimulatedKernel.MS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.talkaround.firmware.board.Finding;
import io.talkaround.firmware.buttons.SimulatedInputs.Node;
import io.talkaround.firmware.cli.Failure;
import io.talkaround.firmware.state.StateDirectory;
import io.talkaround.firmware.state.StoredSettings;
import io.talkaround.hal.Lamp;
import io.talkaround.protocol.config.Group;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class InputTest {
    private static final int F13 = 183, F14 = 184, VOLUME_DOWN = 114, VOLUME_UP = 115, DIAL = 7;
    private static final String PEDAL = "[[input]]\ndevice = 'Foot Switch'\nptt = 'KEY_F13'\n";
    private static final String VOLUME = "volume-up = 'KEY_VOLUMEUP'\nvolume-down = 114\n";
    private static final String WORKS = " recovered The input device \"Foot Switch\" works.";

    private final Bench bench = new Bench();
    private final SimulatedInputs inputs = bench.kernel.inputs;
    private Node pedal = inputs.plug(3, "Foot  Switch ", F13, F14);

    private void key(Node node, int code, int value, long thenMs) {
        node.send(KEY, code, value);
        bench.pass(thenMs);
    }

    private void tap(Node node, int code) {
        key(node, code, 1, 100);
        key(node, code, 0, 100);
    }

    private String selected(long ms, int position) {
        return ms + " SELECT "
                + bench.codeplug().profile().groups().get(position - 1).name();
    }

    @ParameterizedTest
    @ValueSource(ints = {4, 8})
    void bounceRepeatsAndOtherKeysAreOnePressAndALateThreadGoesByTheEventsTimes(int longBytes) throws Failure {
        inputs.longBytes = longBytes;
        bench.boot(PEDAL);
        for (int value : new int[] {1, 0, 1, 2, 2}) key(pedal, F13, value, 10);
        tap(pedal, F14);
        key(pedal, F13, 0, 1750);
        for (int i = 0; i < 4; i++) {
            pedal.send(KEY, F13, 1 - i % 2);
            bench.kernel.nowNs += 100 * MS;
        }
        bench.pass(0);
        assertThat(bench.told)
                .containsExactly(
                        "0 PTT_DOWN", "280 PTT_UP", "2400 PTT_DOWN", "2400 PTT_UP", "2400 PTT_DOWN", "2400 PTT_UP");
    }

    @Test
    void aReleaseThatIsLostInAnOverflowIsMadeUpForByTheLevel() throws Failure {
        bench.boot(PEDAL);
        key(pedal, F13, 1, 50);
        pedal.send(KEY, F13, 0);
        for (int i = 0; i < 40; i++) pedal.send(KEY, F14, 1 - i % 2);
        bench.pass(1000);
        assertThat(bench.told).containsExactly("0 PTT_DOWN", "80 PTT_UP");
        assertThat(bench.panel.status()).containsEntry("edges-missed", 1L).containsEntry("input.1.ptt", "up");
    }

    @Test
    void aKeyThatIsDownAtTheStartIsReportedAndNeitherCountsNorIsGrabbedUntilReleased() throws Failure {
        pedal.send(KEY, F13, 1);
        bench.boot(PEDAL);
        key(pedal, F13, 2, 4000);
        assertThat(bench.told)
                .singleElement()
                .asString()
                .startsWith("3000 fault The button KEY_F13 of \"Foot Switch\" reads");
        assertThat(pedal.grabber).isNull();
        key(pedal, F13, 0, 100);
        assertThat(pedal.grabber).isNotNull();
        key(pedal, F13, 1, 0);
        assertThat(bench.told).hasSize(3).endsWith("4100 PTT_DOWN");
    }

    @ParameterizedTest
    @CsvSource({"Foot Switch, true", "Foot Switch, false", "/dev/input/by-id/pedal, true"})
    void unpluggedWhilePressedItGivesUpTheFloorSleepsAndWorksUnderAnotherNumber(String device, boolean sysfs)
            throws Failure {
        inputs.sysfs = sysfs;
        inputs.link("/dev/input/by-id/pedal", pedal);
        bench.boot(PEDAL.replace("Foot Switch", device));
        key(pedal, F13, 1, 50);
        pedal.unplug();
        bench.pass(1950);
        assertThat(bench.panel.status()).containsEntry("inputs-missing", List.of(device));
        assertThat(bench.kernel.openHandles()).isZero();
        bench.wakeUps = 0;
        bench.pass(8000);
        assertThat(bench.wakeUps).isZero();

        Node stranger = inputs.plug(3, "Other", F13);
        pedal = inputs.plug(9, "Foot Switch", F13);
        pedal.refusal = 13; // until udev has run
        bench.pass(300);
        pedal.permit();
        bench.pass(0);
        inputs.link("/dev/input/by-id/pedal", pedal);
        bench.pass(0);
        tap(stranger, F13);
        key(pedal, F13, 1, 2000);
        assertThat(bench.told)
                .containsExactly(
                        "0 PTT_DOWN",
                        "50 PTT_UP",
                        "50 fault The input device \"" + device + "\" has gone. Plug it in again.",
                        "10300" + WORKS.replace("Foot Switch", device),
                        "10500 PTT_DOWN");
        if (sysfs) assertThat(stranger.opens).isZero();
    }

    @Test
    void oneThatIsAbsentAtTheStartIsAFaultAndTheRestWorks() throws Failure {
        pedal.unplug();
        bench.boot("ptt.line = 'GPIO17'\n" + PEDAL);
        bench.hold("GPIO17", 100);
        inputs.plug(0, "Foot Switch", F13);
        bench.pass(0);
        assertThat(bench.told).hasSize(4).endsWith("0 PTT_DOWN", "130 PTT_UP", "200" + WORKS);
        assertThat(bench.told.get(0)).startsWith("0 fault There is no input device \"Foot Switch\"");
    }

    @Test
    void keysMayLieOnSeveralNodesOfOneNameAndALackingKeyLeavesTheOthersWorking() throws Failure {
        Node mouse = inputs.plug(1, "Foot Switch", 0x110);
        bench.boot(PEDAL + VOLUME);
        key(pedal, F13, 1, 100);
        Node media = inputs.plug(4, "Foot Switch", VOLUME_UP, VOLUME_DOWN);
        bench.pass(0);
        tap(media, VOLUME_DOWN);
        assertThat(bench.told).hasSize(4).endsWith("0 PTT_DOWN", "100" + WORKS, "100 volume {step=7}");
        assertThat(bench.told.get(0)).contains("has no KEY_VOLUMEUP, 114");
        assertThat(mouse.grabber).isNull();
    }

    @Test
    void twoPedalsOfOneNameBothWorkAndOneThatLeavesPressedIsLetGo() throws Failure {
        Node twin = inputs.plug(4, "Foot Switch", F13);
        bench.boot(PEDAL);
        key(twin, F13, 1, 100);
        tap(pedal, F13);
        twin.unplug();
        bench.pass(2000);
        key(pedal, F13, 1, 0);
        assertThat(bench.told)
                .hasSize(5)
                .startsWith("0 PTT_DOWN", "300 PTT_UP")
                .endsWith("1300" + WORKS, "2300 PTT_DOWN");
    }

    @Test
    void twoPttsHeldAtOnceAreOneBurstUntilBothAreLetGo() throws Failure {
        bench.boot("ptt.line = 'GPIO17'\n" + PEDAL);
        key(pedal, F13, 1, 100);
        bench.hold("GPIO17", 100);
        bench.lamps.accept(Lamp.TRANSMIT, true);
        bench.pass(4700);
        bench.close("GPIO17");
        bench.pass(100);
        key(pedal, F13, 0, 100);
        bench.hold("GPIO17", 100);
        assertThat(bench.told).containsExactly("0 PTT_DOWN", "5330 PTT_UP");
    }

    @Test
    void aJammedPttThatHasLostTheFloorNeitherBlocksTheOtherNorProlongsItsBurst() throws Failure {
        bench.boot("ptt.line = 'GPIO17'\n" + PEDAL);
        key(pedal, F13, 1, 0);
        bench.lamps.accept(Lamp.TRANSMIT, true);
        bench.pass(5000);
        bench.lamps.accept(Lamp.TRANSMIT, false);
        key(pedal, F13, 2, 1000);
        bench.hold("GPIO17", 100);
        key(pedal, F13, 0, 100);
        assertThat(bench.told).containsExactly("0 PTT_DOWN", "6000 PTT_UP", "6000 PTT_DOWN", "6130 PTT_UP");
    }

    @Test
    void theEmergencyKeyHasToBeHeld() throws Failure {
        bench.boot(PEDAL + "emergency = 'key_f14'\nraise-after = '2s'");
        tap(pedal, F14);
        key(pedal, F14, 1, 3000);
        assertThat(bench.told).containsExactly("2200 ALERT_ON");
    }

    @ParameterizedTest
    @CsvSource({
        "AT Translated Set 2 keyboard, 30, '', false",
        "AT Translated Set 2 keyboard, 30, grab = true, true",
        "Optical Mouse, 272, '', false",
        "PCsensor FootSwitch Keyboard, 30, '', true",
        "PCsensor FootSwitch Keyboard, 30, grab = false, false",
        "C-Media USB Audio Device, 113, '', true"
    })
    void aKeyboardOrMouseIsGrabbedOnlyIfAskedFor(String name, int key, String setting, boolean grabbed) throws Failure {
        Node node = inputs.plug(0, name, F13, 44, 57, key);
        bench.boot(PEDAL.replace("Foot Switch", name) + setting);
        assertThat(node.grabber != null).isEqualTo(grabbed);
        bench.panel.shutdown();
        bench.panel.run();
        assertThat(bench.kernel.openHandles()).isZero();
    }

    @Test
    void anotherProgramsGrabIsAFaultUntilItEnds() throws Failure {
        pedal.grabber = "another program";
        bench.boot(PEDAL);
        bench.pass(2500);
        pedal.grabber = null;
        bench.pass(1000);
        assertThat(bench.told).hasSize(2).endsWith("3000" + WORKS);
        assertThat(bench.told.get(0)).contains("another program has grabbed it");
    }

    @Test
    void aRelativeKnobSelectsWhereItRestsAndStopsAtBothEnds() throws Failure {
        pedal.with(REL, DIAL, 8);
        bench.boot(PEDAL + "selector = 'REL_DIAL'\ndetent = -2");
        for (int counts : new int[] {-1, -1, -2, 2}) {
            pedal.send(REL, DIAL, counts);
            bench.pass(100);
        }
        pedal.send(REL, 8, 2);
        bench.pass(600);
        for (int counts : new int[] {Integer.MIN_VALUE, 1000, -2}) {
            pedal.send(REL, DIAL, counts);
            bench.pass(1000);
        }
        int last = bench.codeplug().profile().groups().size();
        assertThat(bench.told)
                .containsExactly(selected(500, 2), selected(1200, last), selected(2200, 1), selected(3200, 2));
    }

    @Test
    void aRelativeKnobAndTheVolumeGoOnFromWhereTheyWereLeft(@TempDir Path state) throws Failure {
        bench.disk = new StateDirectory(state);
        List<Group> groups = bench.codeplug().profile().groups();
        StoredSettings left = bench.settings();
        left.setGroup(groups.get(groups.size() - 2).name());
        left.setVolume("3");
        left.save();
        pedal = inputs.plug(4, "Knob", F13, 114, 115).with(REL, DIAL);
        bench.boot("[[input]]\ndevice = 'Knob'\nselector = 'REL_DIAL'\n" + VOLUME);
        assertThat(bench.volume).isCloseTo(0.1, within(1e-9)); // five steps of 4 dB
        for (int turn = 0; turn < 2; turn++) {
            pedal.send(REL, DIAL, 1);
            bench.pass(1000);
        }
        assertThat(bench.told)
                .containsExactly("0 volume {step=3}", selected(200, groups.size()), selected(1200, groups.size()));

        Bench withoutButtons = new Bench();
        withoutButtons.disk = bench.disk;
        withoutButtons.boot("ptt = { line = 'GPIO17' }");
        assertThat(withoutButtons.volume).isEqualTo(1);
    }

    @ParameterizedTest
    @CsvSource({"'ABS_Y', 1, 16, 2, 1", "1, -512, 511, 0, -500"})
    void anAbsoluteKnobSelectsAtPowerOnAndAPotentiometerIsSharedAmongTheGroups(
            String axis, int min, int max, int second, int first) throws Failure {
        pedal.with(ABS, 1).axis[0] = second;
        pedal.axis[1] = min;
        pedal.axis[2] = max;
        bench.boot(PEDAL + "selector = '" + axis + "'");
        bench.pass(1000);
        pedal.send(ABS, 1, first);
        bench.pass(1000);
        assertThat(bench.told).containsExactly(selected(200, 2), selected(1200, 1));
    }

    @Test
    void doctorChecksTheDeviceAndItsKeysAndNamesEachMend() throws Failure {
        inputs.plug(0, "Power Button", 116);
        Buttons buttons = bench.read(PEDAL);
        assertThat(buttons.examine())
                .singleElement()
                .matches(found -> found.good() && found.text().contains("Power Button"));
        pedal.with(KEY, 30, 44, 57);
        assertThat(buttons.examine())
                .extracting(Finding::verdict)
                .containsExactly(Finding.Verdict.OK, Finding.Verdict.UNTRIED);
        pedal.send(KEY, F13, 1);
        assertBad(buttons, "reads as pressed");
        pedal.refusal = 13;
        assertBad(buttons, "usermod -aG input");
        pedal.refusal = 1;
        assertBad(buttons, "DeviceAllow=char-input");
        pedal.unplug();
        assertBad(buttons, "This machine has \"Power Button\".");
        assertThat(bench.kernel.openHandles()).isZero();
    }

    private static void assertBad(Buttons buttons, String text) {
        assertThat(buttons.examine())
                .singleElement()
                .matches(found ->
                        found.verdict() == Finding.Verdict.BAD && found.text().contains(text));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            emergency = 'F14'              | is not a key
            emergency = 'REL_DIAL'         | is not a key
            emergency = 768                | from 1 to 767
            emergency = '0xb7'             | is also the key of ptt
            selector = 'KEY_A'             | is not an axis
            volume-up = 115                | Add volume-down
            detent = 0                     | cannot be 0
            [[input]]                      | Add device
            [[input]];device = 'x'         | Add ptt
            [[input]];device='foot switch' | Put all its keys in one
            """)
    void aMistakeInTheBoardFileIsNamed(String lines, String message) {
        assertThatThrownBy(() -> bench.read(PEDAL + lines.replace(';', '\n')))
                .isInstanceOf(Failure.class)
                .hasMessageContaining(message);
    }
}
