package io.talkaround.firmware.terminal;

import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.firmware.mmi.MmiCommand;
import io.talkaround.firmware.mmi.Operator;
import io.talkaround.firmware.mmi.Verb;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SpaceBarTest {
    /** Keys at the given milliseconds; at "x" the floor is lost, and at "e" another key takes it. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            a tap latches             | 0                                | 0 down
            a second tap releases     | 0 3000                           | 0 down, 3160 up
            a hold ends with repeats  | 0 500 530 560 590                | 0 down, 750 up
            a tap after a denial asks | 0 x100 3000                      | 0 down, 3000 down
            a tap ends an upgrade     | e100 3000                        | 3160 up
            a held key does not       | 0 x100 500 600 700 800 900 1000  | 0 down, 1160 up
            """)
    void keysBecomePtt(String title, String keys, String expected) {
        SpaceBar bar = new SpaceBar();
        List<String> script = List.of(keys.split(" +", -1));
        boolean[] pttDown = {false};
        List<String> commands = new ArrayList<>();
        for (long ms = 0; ms < 5000; ms += 10) {
            String at = ms + " ";
            Operator operator = new Operator() {
                @Override
                public void obey(MmiCommand command) {
                    pttDown[0] = command.verb() == Verb.PTT_DOWN;
                    commands.add(at + (command.verb() == Verb.PTT_DOWN ? "down" : "up"));
                }

                @Override
                public void refuse(String why) {
                    commands.add(why);
                }
            };
            if (script.contains("x" + ms)) pttDown[0] = false;
            if (script.contains("e" + ms)) pttDown[0] = true;
            if (script.contains("" + ms)) bar.onKey(ms * 1_000_000, pttDown[0], operator);
            else bar.onNoKey(ms * 1_000_000, operator);
        }
        assertThat(String.join(", ", commands)).as(title).isEqualTo(expected);
    }
}
