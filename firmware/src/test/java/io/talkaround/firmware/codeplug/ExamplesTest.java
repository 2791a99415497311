package io.talkaround.firmware.codeplug;

import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.firmware.toml.Durations;
import io.talkaround.protocol.config.CounterName;
import io.talkaround.protocol.config.TimerName;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Keeps the example codeplugs and the manual true. */
class ExamplesTest {
    private static final Path CHECKOUT = Path.of(System.getProperty("talkaround.checkout"));

    @TempDir
    Path folder;

    static List<Path> examples() throws IOException {
        try (Stream<Path> files = Files.list(CHECKOUT.resolve("board-configs/codeplugs"))) {
            return files.filter(file -> file.toString().endsWith(".toml"))
                    .sorted()
                    .toList();
        }
    }

    @ParameterizedTest
    @MethodSource("examples")
    void anExampleIsValidAndReadsBackEqual(Path example) throws Exception {
        Codeplug codeplug = CodeplugReader.read(example);
        Path shown = Files.writeString(folder.resolve("shown.toml"), CodeplugWriter.toToml(codeplug));
        assertThat(CodeplugReader.read(shown)).isEqualTo(codeplug);
    }

    @Test
    void theManualHasAValidExampleEveryKeyAndTheTimersDefaults() throws Exception {
        String manual = Files.readString(CHECKOUT.resolve("docs/codeplug.md"));
        int start = manual.indexOf("```toml") + "```toml".length();
        Path example =
                Files.writeString(folder.resolve("a.toml"), manual.substring(start, manual.indexOf("```", start)));
        String shown = CodeplugWriter.toToml(CodeplugReader.read(example));
        assertThat(Pattern.compile("([\\w-]+) = ").matcher(shown).results())
                .isNotEmpty()
                .allSatisfy(key -> assertThat(manual).containsPattern("`" + key.group(1) + "[` ]"));
        for (TimerName timer : TimerName.values()) {
            assertThat(manual).contains("| `" + timer + "` | `\"" + Durations.format(timer.defaultValue()) + "\"` |");
        }
        for (CounterName counter : CounterName.values()) {
            assertThat(manual).contains("| `" + counter + "` | `" + counter.defaultLimit() + "` |");
        }
    }
}
