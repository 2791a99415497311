package io.talkaround.firmware.mmi;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CommandLinesTest {
    private final List<Object> heard = new ArrayList<>();
    private final CommandLines lines = new CommandLines(new Operator() {
        @Override
        public void obey(MmiCommand command) {
            heard.add(command);
        }

        @Override
        public void refuse(String why) {
            heard.add(why);
        }
    });

    private List<Object> feed(byte[] bytes) {
        heard.clear();
        lines.add(bytes, bytes.length);
        lines.endLine();
        return heard;
    }

    @Test
    void caseSpacingLineEndsAndAByteOrderMarkMakeNoDifference() {
        assertThat(feed("\uFEFFPTT  Down \r\n\r\n\tupgrade\timminent-peril\rcall group Fire  #2 ".getBytes(UTF_8)))
                .containsExactly(
                        new MmiCommand(Verb.PTT_DOWN),
                        new MmiCommand(Verb.UPGRADE_IMMINENT_PERIL),
                        new MmiCommand(Verb.CALL_GROUP, "Fire  #2"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            ptt          | Use one of: ptt down, ptt hold, ptt up.
            ptt downs    | Use one of: ptt down, ptt hold, ptt up.
            ptt down now | Write it as 'ptt down'.
            call group   | Write it as 'call group NAME'.
            statusquo    | select NAME
            """)
    void aWrongLineIsAnsweredWithTheRightForm(String line, String answer) {
        assertThat(feed(line.getBytes(UTF_8))).singleElement().asString().contains(answer);
    }

    @Test
    void utf16IsNamed() {
        assertThat(feed("status\n".getBytes(StandardCharsets.UTF_16LE)))
                .singleElement()
                .asString()
                .contains("UTF-16");
    }

    @Property(seed = "1", tries = 300)
    void whateverCameBeforeTheNextLineIsUnderstood(@ForAll byte[] junk) {
        lines.add(junk, junk.length);

        assertThat(feed("\nptt up".getBytes(UTF_8))).endsWith(new MmiCommand(Verb.PTT_UP));
    }
}
