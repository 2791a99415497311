package io.talkaround.hal.gpio;

import java.util.List;
import java.util.Locale;

/**
 * The names that a line of the Raspberry Pi's header has had. Its own kernels say GPIOn since January 2024. Before that
 * a Pi 5 said PINn, and the others named some lines for their functions, as mainline kernels still do.
 */
final class PiHeader {
    private static final List<String> CHIPS = List.of("pinctrl-bcm2835", "pinctrl-bcm2711", "pinctrl-rp1");
    private static final int[] PINS = {
        27, 28, 3, 5, 7, 29, 31, 26, 24, 21, 19, 23, 32, 33, 8, 10, 36, 11, 12, 35, 38, 40, 15, 16, 18, 22, 37, 13
    };

    private PiHeader() {}

    /** The offset of the line that has had this name, if it has another of its names now; else -1. */
    static int offsetOf(String name, String chip, List<String> namesNow) {
        if (!CHIPS.contains(chip.toLowerCase(Locale.ROOT))) return -1;
        for (int line = 0; line < Math.min(PINS.length, namesNow.size()); line++) {
            String any = "(?i)GPIO" + line + "|PIN" + PINS[line] + function(line);
            if (name.matches(any) && namesNow.get(line).matches(any)) return line;
        }
        return -1;
    }

    private static String function(int line) {
        return switch (line) {
            case 0 -> "|ID_SDA?";
            case 1 -> "|ID_SCL?";
            case 2 -> "|SDA1";
            case 3 -> "|SCL1";
            case 4 -> "|GPIO_GCLK";
            case 7 -> "|SPI_CE1_N";
            case 8 -> "|SPI_CE0_N";
            case 9 -> "|SPI_MISO";
            case 10 -> "|SPI_MOSI";
            case 11 -> "|SPI_SCLK";
            case 14 -> "|TXD[01]";
            case 15 -> "|RXD[01]";
            default -> "";
        };
    }
}
