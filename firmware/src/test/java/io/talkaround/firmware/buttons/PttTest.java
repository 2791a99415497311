package io.talkaround.firmware.buttons;

import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.firmware.cli.Failure;
import io.talkaround.hal.Lamp;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PttTest {
    private static final String PTT = "GPIO17";
    private static final String BOARD = """
            ptt = { line = "GPIO17", active = "low", bias = "pull-up" }
            [gpio.lamps]
            transmit = { line = "GPIO22" }
            """;

    private final Bench bench = new Bench();

    @Test
    void bounceIsOneRequestOnTheLeadingEdgeAndABriefOpeningDoesNotEndIt() throws Failure {
        bench.boot(BOARD);
        for (int i = 0; i < 5; i++) {
            bench.close(PTT);
            bench.pass(1);
            bench.open(PTT);
            bench.pass(1);
        }
        bench.close(PTT);
        bench.pass(480);
        bench.open(PTT); // across one of the regular readings
        bench.pass(20);
        bench.close(PTT);
        bench.pass(490);
        for (int i = 0; i < 3; i++) {
            bench.open(PTT);
            bench.pass(1);
            bench.close(PTT);
            bench.pass(1);
        }
        bench.open(PTT);
        bench.pass(1000);
        assertThat(bench.told).containsExactly("0 PTT_DOWN", "1036 PTT_UP");
    }

    @ParameterizedTest
    @CsvSource({"5, 60", "250, 330"})
    void aLostReleaseEdgeIsMadeUpForByTheLevel(int heldMs, int releasedAtMs) throws Failure {
        bench.boot(BOARD);
        bench.close(PTT);
        bench.pass(heldMs);
        bench.open(PTT);
        bench.chip.wire(PTT).edges.clear();
        bench.pass(1000);
        assertThat(bench.told).containsExactly("0 PTT_DOWN", releasedAtMs + " PTT_UP");
        assertThat(bench.panel.status()).containsEntry("edges-missed", 1L);
    }

    @Test
    void aLateThreadTellsPressesApartByTheirEdgeTimes() throws Failure {
        bench.boot(BOARD);
        for (int i = 0; i < 4; i++) {
            bench.chip.wire(PTT).drive(i % 2 == 1);
            bench.kernel.nowNs += 100 * SimulatedKernel.MS;
        }
        bench.pass(0);
        assertThat(bench.told).containsExactly("400 PTT_DOWN", "400 PTT_UP", "400 PTT_DOWN", "400 PTT_UP");
    }

    @Test
    void aLineThatReadsPressedFromPowerOnIsReportedAndCountsOnlyOnceReleased() throws Failure {
        bench.boot("ptt = { line = 'GPIO17', bias = 'none' }"); // and no resistor either, so it floats low
        bench.pass(10_000);
        assertThat(bench.told)
                .singleElement()
                .asString()
                .startsWith("3000 fault The button ptt (GPIO17) reads as pressed");
        bench.chip.wire(PTT).drive(true);
        bench.pass(100);
        bench.close(PTT);
        bench.pass(0);
        assertThat(bench.told).hasSize(3).endsWith("10100 PTT_DOWN");
        assertThat(bench.told.get(1)).startsWith("10030 recovered");
    }

    @Test
    void polarityComesFromTheBoardFile() throws Failure {
        bench.boot("ptt = { line = 'gpio17', active = 'high' }\nlamps.transmit = { line = '22', active = 'low' }");
        assertThat(bench.chip.wire(PTT).flags & 0x300).as("pull-down").isEqualTo(0x200);
        assertThat(bench.chip.wire("GPIO22").isHigh()).isTrue();
        bench.chip.wire(PTT).drive(true);
        bench.lamps.accept(Lamp.TRANSMIT, true);
        bench.pass(0);
        assertThat(bench.told).containsExactly("0 PTT_DOWN");
        assertThat(bench.chip.wire("GPIO22").isHigh()).isFalse();
    }

    @Test
    void anIdlePanelNeverWakesAndAChatteringLineCannotSpinIt() throws Failure {
        bench.boot(BOARD);
        bench.hold(PTT, 500);
        bench.wakeUps = 0;
        bench.pass(60_000);
        assertThat(bench.wakeUps).isZero();
        for (int ms = 0; ms < 1000; ms++) {
            bench.chip.wire(PTT).drive(ms % 2 == 1);
            bench.pass(1);
        }
        assertThat(bench.wakeUps).isLessThan(50);
    }

    @Test
    void aChipThatGoesGivesUpTheFloorAndIsFoundAgainRenumbered() throws Failure {
        bench.boot(BOARD);
        bench.close(PTT);
        bench.lamps.accept(Lamp.TRANSMIT, true);
        bench.pass(50);
        bench.kernel.unplug(bench.chip);
        bench.pass(4500);
        assertThat(bench.told).hasSize(3).startsWith("0 PTT_DOWN", "50 PTT_UP");
        assertThat(bench.told.get(2)).startsWith("50 fault The GPIO chip 'pinctrl-bcm2711' has failed");
        assertThat(bench.kernel.openHandles()).isZero();

        bench.told.clear();
        SimulatedKernel.Device stranger = bench.kernel.plug(0, "pl061", Bench.NAMES);
        List<String> reversed = new ArrayList<>(Bench.NAMES);
        Collections.reverse(reversed);
        bench.chip = bench.kernel.plug(4, Bench.LABEL, reversed);
        bench.pass(1000);
        bench.close(PTT);
        bench.pass(0);
        assertThat(bench.told)
                .containsExactly("5050 recovered The GPIO chip 'pinctrl-bcm2711' is back.", "5550 PTT_DOWN");
        assertThat(bench.chip.wire("GPIO22").isHigh()).isTrue();
        assertThat(stranger.wires).allMatch(wire -> wire.flags == 0);
    }

    @Test
    void anIdleExpanderThatGoesIsReportedAndLeavesPttWorking() throws Failure {
        SimulatedKernel.Device expander = bench.kernel.plug(1, "1-0020", List.of("", ""));
        bench.boot(BOARD + "fault = { chip = '1-0020', line = '1' }");
        bench.kernel.unplug(expander);
        bench.pass(10);
        bench.hold(PTT, 100);
        assertThat(bench.told).hasSize(3).endsWith("10 PTT_DOWN", "140 PTT_UP");
        assertThat(bench.told.get(0)).startsWith("0 fault").contains("'1-0020'", "lamps.fault");
    }

    @Test
    void switchingOffDarkensTheLampsAndFreesEveryLine() throws Failure {
        bench.boot(BOARD);
        bench.lamps.accept(Lamp.TRANSMIT, true);
        bench.pass(1);
        bench.panel.shutdown();
        bench.panel.run();
        assertThat(bench.chip.wire("GPIO22").isHigh()).isFalse();
        assertThat(bench.kernel.openHandles()).isZero();
    }
}
