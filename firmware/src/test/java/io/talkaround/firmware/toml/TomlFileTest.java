package io.talkaround.firmware.toml;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.talkaround.firmware.cli.Failure;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.tomlj.Toml;
import org.tomlj.TomlParseResult;

class TomlFileTest {
    @TempDir
    Path folder;

    private TomlFile read(byte[] bytes) throws IOException, Failure {
        return TomlFile.read(Files.write(folder.resolve("a.toml"), bytes), "board file");
    }

    private TomlFile read(String text) throws IOException, Failure {
        return TomlFile.read(Files.writeString(folder.resolve("a.toml"), text), "board file");
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
    void encodingsMarksAndLineEndsChangeNeitherValuesNorLineNumbers(String charset) throws Exception {
        for (String mark : List.of("", "\uFEFF")) {
            for (String end : List.of("\n", "\r\n", "\r")) {
                String text = mark + "# é" + end + end + "name = \"Löschzug 消防\"" + end;
                Setting name =
                        read(text.getBytes(Charset.forName(charset))).root().get("name");
                assertThat(name.text()).contains("Löschzug 消防");
                assertThat(name.line()).isEqualTo(3);
            }
        }
    }

    @Test
    void aLegacyCodePageIsNamedNotGuessed() {
        assertThatThrownBy(() -> read("a = 1\nname = \"Löschzug\"".getBytes(ISO_8859_1)))
                .hasMessageContaining("a.toml:2: name: this is not valid UTF-8");
    }

    @Test
    void aFileThatIsNoTextOrNoFileIsNamed() {
        assertThatThrownBy(() -> read(new byte[64])).hasMessageContaining("not text");
        assertThatThrownBy(() -> read("# nothing\n")).hasMessageContaining("a.toml:1: the file is empty");
        assertThatThrownBy(() -> TomlFile.read(folder, "rig file")).hasMessageContaining("is a directory");
        assertThatThrownBy(() -> TomlFile.read(folder.resolve("gone"), "rig file"))
                .hasMessageContainingAll("rig file", "gone", "no such file");
    }

    @Test
    void tablesOfOneListMayDifferInLetterCase() throws Exception {
        TomlFile file = read("[[pin]]\non = false\n[[PIN]]\nON\u00a0= True\n[pin.pull]\nup = TRUE");
        List<Table> pins =
                file.root().get("pin").list(2).stream().map(Setting::table).toList();
        assertThat(pins.get(0).get("on").flag()).contains(false);
        assertThat(pins.get(1).get("on").flag()).contains(true);
        assertThat(pins.get(1).get("pull").table().get("up").flag()).contains(true);
        file.finish();
    }

    @Test
    void syntaxErrorsHaveTheLinesOfTheFile() {
        assertThatThrownBy(() -> read("# one\n\na = 1\n\n# five\nb = 40ms\nc = “x”\n\na = 2"))
                .hasMessageContainingAll(
                        "a.toml:6: b: not valid TOML",
                        "Text goes in quotes: \"40ms\"",
                        "a.toml:7: c:",
                        "straight quotes",
                        "a.toml:9: a:",
                        "defined at line 3.");
    }

    @Test
    void onlyTheFirstTwentyErrorsAreListed() throws Exception {
        StringBuilder text = new StringBuilder();
        for (int line = 1; line <= 50; line++) text.append("key").append(line).append(" = 1\n");
        assertThatThrownBy(read(text.toString())::finish)
                .hasMessageContainingAll(":1: key1:", ":20: key20:", "30 more")
                .hasMessageNotContaining("key21");
    }

    @Test
    void textFromTheFileCannotForgeALineOrDriveATerminal() throws Exception {
        assertThatThrownBy(read("\"a\\n\\u001b[2J\" = 1")::finish)
                .hasMessageContaining("a\\u000a\\u001b[2J")
                .hasMessageNotContainingAny("\n", "\u001b");
    }

    @Test
    void aLongCommentedOutStretchIsRead() throws Exception {
        assertThat(read("#\n\n".repeat(100_000) + "a = 1").root().get("a").line())
                .isEqualTo(200_001);
    }

    @Test
    void limitsAreNamed() {
        assertThatThrownBy(() -> read("#".repeat(1024 * 1024 + 1))).hasMessageContaining("1 MiB");
        assertThatThrownBy(() -> read("a = [" + "1,".repeat(45_000) + "]")).hasMessageContaining("85000 words");
        assertThatThrownBy(() -> read("[[a]]\n".repeat(14_001))).hasMessageContaining("14000 lines");
        for (String deep :
                List.of("a=" + "[".repeat(50_000), "a=" + "{a=".repeat(20_000), "a.".repeat(30_000) + "a=1")) {
            assertThatThrownBy(() -> read(deep)).isInstanceOf(Failure.class).hasMessageContaining("more than 8 levels");
        }
    }

    @ParameterizedTest
    @CsvSource({"40ms,40,40ms", "1.5s,1500,1500ms", "10 S,10000,10s", "5min,300000,5min", "120min,7200000,2h"})
    void timesHaveUnits(String text, long millis, String shortest) {
        Duration time = Durations.parse(text, Duration.ofMillis(1), Duration.ofDays(1));
        assertThat(time).hasMillis(millis);
        assertThat(Durations.format(time)).isEqualTo(shortest);
    }

    /** tomlj on the untouched text is the reference for what dropping comments and blank lines must keep. */
    @Property(seed = "8809", tries = 3000)
    void droppingCommentsChangesNothing(@ForAll("tangles") String text) throws Failure {
        TomlParseResult whole = Toml.parse(text);
        TomlParseResult trimmed =
                Toml.parse(SettingLines.of(text, new Problems("a")).joined());
        assertThat(trimmed.hasErrors()).isEqualTo(whole.hasErrors());
        if (!whole.hasErrors()) assertThat(trimmed.toJson()).isEqualTo(whole.toJson());
    }

    @Provide
    Arbitrary<String> tangles() {
        Arbitrary<String> inside = Arbitraries.of("#", "\n", "\n\n", " ", "\\\\", "\\", "\"", "'", "\"\"", "[", "x")
                .list()
                .ofMaxSize(5)
                .map(parts -> String.join("", parts));
        return Arbitraries.of("\"", "'", "\"\"\"", "'''")
                .flatMap(quote -> inside.map(text -> "a = [ # '\n\n" + quote + text + quote + "] # \"\n\nb = '#'\n"));
    }
}
