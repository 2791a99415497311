package io.talkaround.hal.at;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.hal.modem.Card;
import io.talkaround.hal.modem.ModemState;
import io.talkaround.hal.modem.Registration;
import io.talkaround.hal.wire.PlainSettings;
import io.talkaround.hal.wire.ScriptedWire;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AtParsingTest {
    private final ModemState state = new ModemState(covered -> {});

    private AtModem modemThatSays(String text, int chunk) {

        return new AtModem(new ScriptedWire(text.getBytes(ISO_8859_1), chunk), PlainSettings.MODEM, state);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            +CEREG: 2,1,"0001","01A2D001",7 | HOME
            +CEREG: 2, 5                    | ROAMING
            +CEREG: 1,2                     | SEARCHING
            +CEREG: 1,"0002","01A2D001",7   | HOME
            +CEREG: 1,0002,01A2D001,7       | HOME
            +CEREG: 3,,,,0,15               | DENIED
            +CEREG: 2                       | SEARCHING
            """)
    void tellsTheReplyFromTheUnsolicitedResult(String line, Registration expected) throws Exception {
        modemThatSays(line + "\r\n", 64).listen(Long.MAX_VALUE);
        assertThat(state.registration()).isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            +CPIN: "SIM PIN"             | NEEDS_PIN
            +CPIN: SIM PUK               | BLOCKED
            +CME ERROR: 14               | STARTING
            +CME ERROR: SIM not inserted | ABSENT
            """)
    void readsTheCard(String line, Card expected) throws Exception {
        assertThat(modemThatSays(line + "\r\nOK\r\n", 64).card()).isEqualTo(expected);
    }

    @Property(tries = 200, seed = "1")
    void aReplySurvivesAnyChunkingRubbishAndUnsolicitedResults(
            @ForAll @IntRange(min = 1, max = 80) int chunk, @ForAll @IntRange(max = 5000) int rubbish)
            throws Exception {
        String text =
                "\0" + "7".repeat(rubbish) + "\r\r\n+CESQ: 99,99,255,255,20,80\r\n+QPINC: \"SC\", 2,10\r\n\r\nOK\r\n";
        assertThat(modemThatSays(text, chunk).pinTriesLeft()).hasValue(2);
        assertThat(state.rsrpDbm()).isEqualTo(-61);
    }

    @Property(tries = 300, seed = "2")
    void quotedFieldsComeBackWhole(
            @ForAll @Size(min = 1, max = 8) List<@Chars({',', ' ', ':', 'a', '1'}) String> fields) {
        AtLine line = AtLine.parse("+X: \"" + String.join("\", \"", fields) + "\"");
        assertThat(IntStream.range(0, line.fields().size()).mapToObj(line::text))
                .isEqualTo(fields);
    }

    @Property(tries = 500, seed = "3")
    void noArgumentsUpsetTheReplyThatFollows(@ForAll @Chars({',', '"', '-', '9', '1', ' ', 'x'}) String arguments)
            throws Exception {
        String noise = Stream.of("+CEREG:", "+CGACT:", "+CESQ:", "+CGEV: NW PDN DEACT ")
                .map(name -> name + arguments + "\r\n")
                .collect(Collectors.joining());
        assertThat(modemThatSays(noise + "+CPIN: READY\r\nOK\r\n", 64).card()).isEqualTo(Card.READY);
    }
}
