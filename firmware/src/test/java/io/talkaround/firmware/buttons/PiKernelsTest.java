package io.talkaround.firmware.buttons;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.talkaround.firmware.cli.Failure;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The chips and names that Raspberry Pi OS has shown, as gpioinfo lists them. */
class PiKernelsTest {
    private static final String EARLY_PI5 = "ID_SD ID_SC PIN3 PIN5 PIN7 PIN29 PIN31 PIN26 PIN24 PIN21 PIN19 PIN23 PIN32"
            + " PIN33 PIN8 PIN10 PIN36 PIN11 PIN12 PIN35 PIN38 PIN40 PIN15 PIN16 PIN18 PIN22 PIN37 PIN13 - -";
    private static final String EARLY_PI4 = "ID_SDA ID_SCL SDA1 SCL1 GPIO_GCLK GPIO5 GPIO6 SPI_CE1_N SPI_CE0_N SPI_MISO"
            + " SPI_MOSI SPI_SCLK GPIO12 GPIO13 TXD1 RXD1 GPIO16 GPIO17 GPIO18 GPIO19 GPIO20 GPIO21 GPIO22 GPIO23"
            + " GPIO24 GPIO25 GPIO26 GPIO27";

    private final Bench bench = new Bench();

    @Test
    void oneDeviceUnderTwoNamesIsOneChip() throws Failure {
        bench.kernel.link("/dev/gpiochip4", bench.chip);
        assertThat(bench.read("ptt = { chip = 'other', line = '1' }")
                        .examine()
                        .get(0)
                        .text())
                .containsOnlyOnce(Bench.LABEL);
        bench.boot("ptt.line = 'GPIO17'");
        bench.hold("GPIO17", 100);
        assertThat(bench.told).containsExactly("0 PTT_DOWN", "130 PTT_UP");
        assertThat(bench.kernel.openHandles()).as("the chip and the line").isEqualTo(2);
    }

    @Test
    void otherChipsThatAreLockedOrShareALabelNeitherMatterNorHideAWrongLabel() throws Failure {
        bench.kernel.plug(10, "gpio-brcmstb", List.of("-"));
        bench.kernel.plug(11, "gpio-brcmstb", List.of("-"));
        bench.kernel.plug(12, "raspberrypi-exp-gpio", List.of("BT_ON")).locked = true;
        assertThat(bench.read("ptt.line = 'GPIO17'").examine().get(0).good()).isTrue();
        assertThat(bench.read("ptt = { chip = 'pinctrl-rp1', line = 'GPIO17' }")
                        .examine()
                        .get(0)
                        .text())
                .contains("'pinctrl-bcm2711'", "/dev/gpiochip12 cannot be opened");
    }

    @ParameterizedTest
    @CsvSource({"pinctrl-rp1," + EARLY_PI5, "pinctrl-bcm2835," + EARLY_PI4})
    void everyHeaderLineIsFoundUnderItsOlderNameAndTheReverse(String label, String names) throws Failure {
        List<String> older = List.of(names.split(" "));
        for (int line = 0; line < 28; line++) {
            assertClaims(label, older, "GPIO" + line, line);
            assertClaims(label, Bench.NAMES, older.get(line), line);
        }
    }

    private static void assertClaims(String label, List<String> names, String asked, int offset) throws Failure {
        Bench bench = new Bench();
        SimulatedKernel.Device chip = bench.kernel.plug(4, label, names);
        bench.boot("ptt = { chip = '" + label + "', line = '" + asked + "' }");
        assertThat(chip.wires.get(offset).consumer).as(asked).isEqualTo("talkaround");
    }

    @Test
    void aLineWithAnUnknownNameOrOnAnotherChipIsNotTakenInItsPlace() {
        List<String> names = new ArrayList<>(Bench.NAMES);
        names.set(17, "HEATER");
        bench.kernel.plug(4, "pinctrl-rp1", names);
        bench.kernel.plug(5, "expander", List.of(EARLY_PI5.split(" ")));
        for (String chip : List.of("pinctrl-rp1", "expander"))
            assertThatThrownBy(() -> bench.boot("ptt = { chip = '" + chip + "', line = 'GPIO17' }"))
                    .hasMessageContaining("no line named 'GPIO17'");
    }
}
