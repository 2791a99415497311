package io.talkaround.firmware.radio;

import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.firmware.mmi.MmiCommand;
import io.talkaround.protocol.common.Refusal;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PressesTest {
    /** Each step is a client's letter and its command. The call of the group "new" opens the microphone anew. */
    @ParameterizedTest(name = "{0}")
    @CsvSource(delimiter = '|', textBlock = """
            a ptt hold, b gone, a gone, a gone             | a
            a ptt hold, a ptt hold, a gone                 | a
            a ptt down, a gone                             | ''
            a ptt hold, a ptt down, a gone                 | ''
            a ptt down, a ptt hold, a gone                 | a
            a ptt hold, b ptt down, a gone                 | ''
            b ptt down, a ptt hold, a gone                 | ''
            b ptt down, a ptt down, a ptt hold, a gone     | ''
            b ptt down, b ptt up, a ptt hold, a gone       | a
            a ptt hold, b ptt up, b ptt hold, a gone       | ''
            a ptt hold, b ptt hold, a gone, b gone         | b
            a ptt hold, b ptt hold, b gone, a gone         | a
            a ptt hold, a upgrade emergency, a gone        | a
            a ptt hold, b upgrade emergency, a gone        | ''
            a ptt hold, a call group new, a gone           | a
            a ptt hold, b call group new, a gone           | ''
            a ptt hold, b call group same, b status, a gone | a
            """)
    void pttGoesUpWithTheLastWhoHoldsIt(String steps, String expected) throws Refusal {
        Presses presses = new Presses();
        StringBuilder releasedBy = new StringBuilder();
        for (String step : steps.split(", ", -1)) {
            String client = step.substring(0, 1), line = step.substring(2);
            if (!line.equals("gone")) presses.note(MmiCommand.parse(line).verb(), client, line.endsWith("new"));
            else if (presses.endsWith(client)) releasedBy.append(client);
        }
        assertThat(releasedBy).hasToString(expected);
    }
}
