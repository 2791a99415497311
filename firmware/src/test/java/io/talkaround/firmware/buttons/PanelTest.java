package io.talkaround.firmware.buttons;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.talkaround.audio.device.Speaker;
import io.talkaround.firmware.board.Finding;
import io.talkaround.firmware.cli.Failure;
import io.talkaround.firmware.mmi.Verb;
import io.talkaround.hal.gpio.Kernel;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PanelTest {
    private final Bench bench = new Bench();

    @Test
    void theEmergencyButtonRaisesWhenHeldAndCancelsOnlyAtALongerSecondPress() throws Failure {
        bench.core = command -> bench.alerting = command.verb() == Verb.ALERT_ON;
        bench.boot("emergency = { line = 'GPIO27' }");
        bench.hold("GPIO27", 900); // a knock
        bench.hold("GPIO27", 19_900); // a grip that does not let go
        bench.hold("GPIO27", 2900); // once more, to be sure
        bench.hold("GPIO27", 9000);
        assertThat(bench.told).containsExactly("2000 ALERT_ON", "29000 ALERT_OFF");
        assertThat(bench.touches)
                .as("each press answers a safety warning, and holding it does not")
                .isEqualTo(4);
    }

    @ParameterizedTest
    @CsvSource({
        "binary, GPIO6, logistics",
        "gray, GPIO5 GPIO6, logistics",
        "one-each, GPIO6, fireground 2",
        "binary, GPIO7, logistics"
    })
    void theKnobSelectsOnlyWhereItRests(String coding, String closed, String group) throws Failure {
        bench.chip.wire("GPIO5").driven = !coding.equals("one-each");
        bench.boot("selector = { coding = '" + coding
                + "', lines = [{ line = 'GPIO5' }, { line = 'GPIO6' }, { line = 'GPIO7' }] }");
        bench.pass(1000);
        bench.hold("GPIO5", 50);
        for (String line : closed.split(" ", -1)) bench.close(line);
        bench.pass(1000);
        assertThat(bench.told).containsExactly("0 SELECT fireground 1", "1350 SELECT " + group);
    }

    @Test
    void volumeStepsRepeatsAndNeverReachesSilence() throws Failure {
        bench.boot("volume-up = { line = 'GPIO23' }\nvolume-down = { line = 'GPIO24' }");
        bench.hold("GPIO24", 9900);
        assertThat(bench.told).hasSize(7).startsWith("0 volume {step=7}", "400 volume {step=6}");
        assertThat(20 * Math.log10(bench.volume)).isBetween(-28.01, -27.99);
        bench.hold("GPIO23", 100);
        assertThat(bench.told).hasSize(8).endsWith("10000 volume {step=2}");
    }

    @Test
    void noSampleIsLostWhileTheAmplifierWakesAndItSleepsAgain() throws Exception {
        bench.boot("amplifier = { line = 'GPIO16', wake = '70ms', hold = '2s' }");
        List<Short> heard = new ArrayList<>();
        int[] samplesOn = {0};
        Speaker speaker = bench.speakerWrapper.apply(new Speaker() {
            @Override
            public long play(short[] frame, int samples) {
                bench.pass(0);
                for (int i = 0; i < samples; i++) {
                    samplesOn[0] = bench.chip.wire("GPIO16").isHigh() ? samplesOn[0] + 1 : 0;
                    if (samplesOn[0] > 70 * 16) heard.add(frame[i]);
                }
                bench.pass(samples / 16);
                return bench.kernel.nowNs;
            }

            @Override
            public void rest() {}

            @Override
            public void close() {}
        });
        assertThat(bench.chip.wire("GPIO16").isHigh()).isFalse();
        // Cold, then warm, when nothing may be put before the speech, then cold again.
        for (int pauseMs : new int[] {1900, 2100, 0}) {
            heard.clear();
            List<Short> said = new ArrayList<>();
            for (int n = 0; n < 2; n++) {
                short[] frame = new short[320];
                for (int i = 0; i < frame.length; i++) {
                    frame[i] = (short) (said.size() + 1);
                    said.add(frame[i]);
                }
                speaker.play(frame, frame.length);
            }
            speaker.rest();
            assertThat(heard).isEqualTo(said);
            bench.pass(pauseMs);
            assertThat(bench.chip.wire("GPIO16").isHigh()).isEqualTo(pauseMs < 2000);
            if (pauseMs > 2000) samplesOn[0] = 0;
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            ptt.line = 'GPIO71'                                | no line named 'GPIO71', which ptt asks for
            ptt.line = '28'                                    | no line named '28'
            ptt.line = 'GPIO17'; emergency.line = 'gpio17'     | is also the line of ptt
            ptt.line = 'GPIO17'; emergency.line = '17'         | are the same line
            ptt.line = 'GPIO2'                                 | is in use by 'i2c'
            ptt = { line = 'GPIO17', chip = 'pinctrl-rp1' }    | this machine has 'pinctrl-bcm2711'
            ptt = { line = 'GPIO17', bias = 'pullup' }         | Did you mean "pull-up"
            ptt = { active = 'low' }                           | missing. Add line
            volume-up.line = 'GPIO23'                          | missing. Add volume-down
            emergency = { line = '4', cancel-after = '1s' }    | longer than raise-after
            """)
    void aWrongPinIsNamedAtStartAndNoOtherIsDriven(String keys, String message) {
        bench.chip.wire("GPIO2").consumer = "i2c";
        assertThatThrownBy(() -> bench.boot(keys.replace("; ", "\n") + "\nlamps.transmit.line = 'GPIO22'"))
                .hasMessageContaining(message)
                .isInstanceOfSatisfying(
                        Failure.class,
                        failure -> assertThat(failure.exitStatus()).isEqualTo(2));
        assertThat(bench.chip.wires).allMatch(wire -> wire.flags == 0);
        assertThat(bench.kernel.openHandles()).isZero();
    }

    @Test
    void doctorTellsOfAGoodPanelAPressedButtonAndALockedChip() throws Failure {
        Buttons buttons = bench.read("ptt.line = 'GPIO17'");
        assertThat(buttons.examine()).singleElement().matches(Finding::good);
        bench.close("GPIO17");
        assertThat(buttons.examine())
                .singleElement()
                .matches(found -> !found.good() && found.text().contains("reads as pressed"));
        bench.chip.locked = true;
        assertThat(buttons.examine().get(0).text()).contains("/dev/gpiochip0", "permission denied", "group");
        assertThat(bench.kernel.openHandles()).isZero();
    }

    @Test
    void doctorHasTheAmplifierOnForItsNotesAndNoLonger() throws Failure {
        SimulatedKernel.Wire line = bench.chip.wire("GPIO16");
        assertThat(bench.read("amplifier.line = 'GPIO16'").whileOn(line::isHigh))
                .isTrue();
        assertThat(line.isHigh()).isFalse();
        assertThat(bench.kernel.openHandles()).isZero();
    }

    @Test
    void theRealPollSleepsUntilItIsWoken() {
        Kernel linux = Kernel.linux();
        int[] fds = {-1, linux.openWakeUp()};
        boolean[] ready = new boolean[2];
        linux.poll(fds, ready, 1);
        assertThat(ready).containsExactly(false, false);
        ByteBuffer count = ByteBuffer.allocate(8).order(ByteOrder.nativeOrder());
        assertThat(linux.write(fds[1], count.putLong(0, 1))).isEqualTo(8);
        linux.poll(fds, ready, Kernel.FOREVER);
        assertThat(ready).containsExactly(false, true);
        assertThat(linux.read(fds[1], count)).isEqualTo(8);
        assertThat(linux.read(fds[1], count)).isEqualTo(-Kernel.EAGAIN);
        assertThat(linux.ioctl(fds[1], 0xC010B40E, ByteBuffer.allocate(16)))
                .as("ENOTTY")
                .isEqualTo(-25);
        linux.close(fds[1]);
    }
}
