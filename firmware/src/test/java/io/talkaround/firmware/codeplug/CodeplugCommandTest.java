package io.talkaround.firmware.codeplug;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.firmware.Main;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CodeplugCommandTest {
    record Result(int status, String out, String err) {}

    @TempDir
    Path folder;

    static Result codeplug(Object... words) {
        String[] args = Stream.concat(Stream.of("codeplug"), Stream.of(words).map(String::valueOf))
                .toArray(String[]::new);
        PrintStream realOut = System.out;
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        StringWriter err = new StringWriter();
        System.setOut(new PrintStream(out, true, UTF_8));
        try {
            int status = Main.commandLine(args).setErr(new PrintWriter(err)).execute(args);
            return new Result(status, out.toString(UTF_8), err.toString());
        } finally {
            System.setOut(realOut);
        }
    }

    @Test
    void twoStartersShareAGroupButNotAnId() throws Exception {
        Path first = Files.writeString(folder.resolve("a.toml"), codeplug("new").out());
        Path second = folder.resolve("b.toml");
        assertThat(codeplug("new", second).status()).isZero();
        Codeplug a = CodeplugReader.read(first);
        Codeplug b = CodeplugReader.read(second);
        assertThat(a.interfaceName()).isEqualTo("lo");
        assertThat(a.profile().groups()).isEqualTo(b.profile().groups());
        assertThat(a.profile().user().id()).isNotEqualTo(b.profile().user().id());
    }

    @Test
    void optionsReachTheStarterAndItsCommentedKeysAreValid() throws Exception {
        for (String address : new String[] {"192.0.2.7", "2001:db8:0:0:0:0:0:7"}) {
            String starter = codeplug(
                            "new", "--id", "sip:zoë@example.org", "--interface", "wlan9", "--address", address)
                    .out();
            Path file = Files.writeString(folder.resolve("a.toml"), starter.replaceAll("(?m)^# ([\\w-]+ = )", "$1"));
            assertThat(codeplug("show", "--codeplug", file).out())
                    .contains("\"sip:zoë@example.org\"", "\"wlan9\"", '"' + address + '"', "\nbroadcast = false");
        }
    }

    @Test
    void newNeverOverwrites() throws Exception {
        Path file = Files.writeString(folder.resolve("a.toml"), "mine");
        Result result = codeplug("new", file);
        assertThat(result.status()).isEqualTo(2);
        assertThat(result.err()).contains("already exists");
        assertThat(file).hasContent("mine");
    }

    @Test
    void aBadOptionWritesNothing() {
        Path file = folder.resolve("a.toml");
        Result result = codeplug("new", file, "--id", "sip:a@x\"\npriority = 9");
        assertThat(result.status()).isEqualTo(2);
        assertThat(result.err()).startsWith("--id:").hasLineCount(1);
        assertThat(file).doesNotExist();
    }

    @Test
    void checkGoesThroughEveryFileAndIgnoresThisMachine() throws Exception {
        Path good = folder.resolve("good.toml");
        codeplug("new", good, "--interface", "not-here0");
        Path bad = Files.writeString(folder.resolve("bad.toml"), "format = 2");
        assertThat(codeplug("check", "--codeplug", good).status()).isZero();
        Result result = codeplug("check", bad, good, folder.resolve("gone.toml"));
        assertThat(result.status()).isEqualTo(2);
        assertThat(result.out()).contains("good.toml: valid");
        assertThat(result.err()).contains("bad.toml:1: format:", "gone.toml: no such file");
    }

    @Test
    void theNumberOfFilesIsChecked() {
        assertThat(codeplug("check").err()).contains("Name a codeplug file");
        assertThat(codeplug("show", "a", "b").err()).contains("Name one file");
    }
}
