package io.talkaround.hil.radio;

import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.firmware.board.Board;
import io.talkaround.hil.Desk;
import io.talkaround.hil.DeskTest;
import io.talkaround.hil.process.RadioProcess;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.tomlj.Toml;
import org.tomlj.TomlArray;
import org.tomlj.TomlTable;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;

class BoardsTest extends DeskTest {
    /** The 40-pin header from pin 1 on, as Raspberry Pi's documentation has it. A number is a GPIO line. */
    private static final String[] HEADER = ("3.3V 5V 2 5V 3 GND 4 14 GND 15 17 18 27 GND 22 23 3.3V 24 10 GND"
                    + " 9 25 11 8 GND 7 0 1 5 GND 6 12 13 GND 19 16 26 20 GND 21")
            .split(" ");
    /** I2C 1 and I2S, which the overlay wm8960-soundcard takes. */
    private static final Map<String, String> CODEC = Map.of(
            "3.3V", "codec 3.3 V",
            "5V", "codec speaker supply",
            "GPIO2", "codec SDA",
            "GPIO3", "codec SCL",
            "GPIO18", "codec BCLK",
            "GPIO19", "codec LRCLK",
            "GPIO20", "codec ADCDAT",
            "GPIO21", "codec DACDAT");

    @Test
    void everyBoardFileIsBuiltIn() throws Exception {
        List<Path> files;
        try (Stream<Path> all = Files.list(Desk.CHECKOUT.resolve("board-configs"))) {
            files = all.filter(file -> file.toString().endsWith(".toml")).toList();
        }
        assertThat(files).hasSizeGreaterThanOrEqualTo(4).hasSameSizeAs(Board.builtInNames());
        for (Path file : files) Board.read(file.getFileName().toString().replace(".toml", ""));
    }

    static Stream<String> piBoards() {
        return Board.builtInNames().stream().filter(name -> name.startsWith("pi"));
    }

    @ParameterizedTest
    @MethodSource("piBoards")
    void theWiringPictureAgreesWithTheHeaderAndTheBoardFile(String board) throws Exception {
        NodeList pins = DocumentBuilderFactory.newDefaultInstance()
                .newDocumentBuilder()
                .parse(Desk.CHECKOUT.resolve("docs/wiring-" + board + ".svg").toFile())
                .getElementsByTagName("g");
        assertThat(pins.getLength()).isEqualTo(40);
        Map<String, String> drawn = new HashMap<>();
        for (int i = 0; i < 40; i++) {
            Element pin = (Element) pins.item(i);
            NodeList texts = pin.getElementsByTagName("text");
            String line = HEADER[i].matches("\\d+") ? "GPIO" + HEADER[i] : HEADER[i];
            assertThat(pin.getAttribute("transform")).isEqualTo("translate(%s %s)", 248 + i % 2 * 24, 51 + i / 2 * 22);
            assertThat(texts.item(0).getTextContent()).isEqualTo(String.valueOf(i + 1));
            assertThat(texts.item(1).getTextContent()).isEqualTo(line);
            if (texts.getLength() > 2) drawn.put(line, texts.item(2).getTextContent());
        }
        assertThat(drawn).isEqualTo(wiresOf(Toml.parse(Desk.CHECKOUT.resolve("board-configs/" + board + ".toml"))));
    }

    private static Map<String, String> wiresOf(TomlTable board) {
        Map<String, String> wires = new HashMap<>(Map.of("GND", "ground for all parts"));
        if (board.getString("sound.speaker").equals("wm8960soundcard")) wires.putAll(CODEC);
        for (String key : board.dottedKeySet()) {
            if (!key.startsWith("gpio.") || !key.endsWith(".line")) continue;
            String part = key.replaceAll("^gpio\\.|\\.line$", "");
            String label = part.startsWith("lamps.")
                    ? part.replace("lamps.", "") + " lamp"
                    : part.equals("amplifier") ? "amplifier enable" : part.replace("ptt", "PTT") + " button";
            assertThat(wires.put(board.getString(key), label)).isNull();
        }
        TomlArray knob = board.getArrayOrEmpty("gpio.selector.lines");
        for (int bit = 0; bit < knob.size(); bit++)
            assertThat(wires.put(knob.getTable(bit).getString("line"), "selector bit " + bit))
                    .isNull();
        return wires;
    }

    @Test
    void aRadioWhoseFootSwitchIsMissingSaysSoAndTalksAllTheSame() throws Exception {
        desk.file("board.toml", "format = 1\n[[input]]\ndevice = 'No Such Pedal'\nptt = 'KEY_F13'\n");
        RadioProcess ann = desk.radio("ann", 1, "", "--board", "board.toml");
        ann.send("ptt down");
        Desk.until("it talks", () -> ann.status().text("transmitting").equals("true"));
        Desk.until("the fault", () -> ann.log().contains("There is no input device \"No Such Pedal\""));
        assertThat(ann.stop()).isZero();
    }

    @Test
    void doctorPassesAGoodRadioAndNamesEachMissingPartOfAnother() throws Exception {
        desk.file("ann.toml", desk.net.codeplug("ann", 1));
        Desk.Outcome good = desk.talkaround("doctor", "--codeplug", "ann.toml");
        assertThat(good.status()).isZero();
        assertThat(good.out()).contains("ok   speech", "ok   direct link").doesNotContain("BAD");

        desk.file("ann.toml", desk.net.codeplug("ann", 1).replace("\"lo\"", "'nosuch0'"));
        desk.file(
                "board.toml",
                "format = 1\n[sound]\nspeaker = 'NoSuchCard'\n[gpio]\nchip = 'no-such-chip'\nptt = { line = 'GPIO17' }\n");
        Desk.Outcome bad = desk.talkaround("doctor", "--codeplug", "ann.toml", "--board", "board.toml");
        assertThat(bad.status()).isEqualTo(1);
        assertThat(bad.out()
                        .lines()
                        .filter(line -> line.startsWith("BAD"))
                        .toList()
                        .toString())
                .contains("nosuch0", "NoSuchCard", "no-such-chip");
    }
}
