package io.talkaround.audio.synthesis;

import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.audio.AudioException;
import java.nio.file.Path;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FliteTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            Zugführerin Strauß | Zugfuhrerin Strauss | true
            O'Brien's 'dog'    | O'Brien's dog       | true
            +15550100          | 1 5 5 5 0 1 0 0     | true
            -o <a/> [[b]]      | o a b               | true
            Звено 2            | 2                   | false
            🚒                 | ``                  | false
            """)
    void textBecomesWords(String text, String words, boolean whole) {
        assertThat(Words.of(text)).isEqualTo(words);
        assertThat(Words.canSay(text)).isEqualTo(whole);
    }

    @Property(tries = 300, seed = "16")
    void nothingButWordsIsLeft(@ForAll String text) {
        assertThat(Words.of(text)).matches("[A-Za-z0-9' ]{0,120}");
    }

    @Test
    void whatLooksLikeACommandIsOnlySaid(@TempDir Path folder) throws AudioException {
        Flite engine = new Flite();
        try {
            int second = 50 * 41;
            assertThat(engine.say("\"; touch " + folder + "/a\n$(touch " + folder + "/b)").length)
                    .isGreaterThan(second);
            assertThat(folder).isEmptyDirectory();
            assertThat(engine.say("--help")).hasSameSizeAs(engine.say("help")).hasSizeBetween(second / 5, second);
            assertThat(engine.say("w ".repeat(500))).hasSizeBetween(9 * second, 11 * second);
            assertThat(engine.say("\u0001\n")).isEmpty();
        } finally {
            engine.close();
        }
    }
}
