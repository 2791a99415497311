package io.talkaround.firmware.team;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.talkaround.firmware.Main;
import io.talkaround.firmware.cli.Failure;
import io.talkaround.firmware.codeplug.Codeplug;
import io.talkaround.firmware.codeplug.CodeplugReader;
import io.talkaround.firmware.toml.TomlFile;
import io.talkaround.flash.command.FlashCommand;
import io.talkaround.flash.team.Envelope;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** Runs the commands in this JVM, with a firmware of one small file. */
abstract class TeamDesk {
    record Result(int status, String said) {}

    static final String FILE = """
            format = 1
            domain = "sar.example.org"
            interface = "wlan0"
            board = "pi-zero-wifi"

            [[group]]
            name = "command"

            [[group]]
            name = "search"

            [[radio]]
            name = "r1"
            label = "Team leader"

            [[radio]]
            name = "r2"
            groups = ["search"]

            [[radio]]
            name = "r3"
            groups = ["search"]
            """;

    @TempDir
    Path folder;

    private final String image = System.getProperty("talkaround.image");

    @BeforeEach
    void shrinkTheFirmware() throws IOException {
        Files.writeString(Files.createDirectories(folder.resolve("image/lib")).resolve("radio.jar"), "radio");
        System.setProperty("talkaround.image", folder.resolve("image").toString());
    }

    @AfterEach
    void restoreTheFirmware() {
        System.setProperty("talkaround.image", image);
    }

    /** A word that begins with "@" is a path in the folder. */
    Result run(String line) {
        String[] words = line.replace("@", folder + "/").split(" ", -1);
        PrintStream out = System.out, err = System.err;
        ByteArrayOutputStream said = new ByteArrayOutputStream();
        System.setOut(new PrintStream(said, true, UTF_8));
        System.setErr(System.out);
        try {
            int status =
                    Main.commandLine(words).addSubcommand(new FlashCommand()).execute(words);
            return new Result(status, said.toString(UTF_8).replace(folder + "/", ""));
        } finally {
            System.setOut(out);
            System.setErr(err);
        }
    }

    String ok(String line) {
        return expect(0, line);
    }

    String refused(String line) {
        return expect(2, line);
    }

    private String expect(int status, String line) {
        Result result = run(line);
        assertThat(result.status()).as(result.said()).isEqualTo(status);
        return result.said();
    }

    Team read(String text) throws Failure {
        return TeamReader.read(
                TomlFile.read("team.toml", text.getBytes(UTF_8), "team file"), Path.of("team.toml"), folder);
    }

    static Codeplug codeplugOf(Team team, String name) throws Failure {
        byte[] text = Envelope.octets(new Codeplugs(team).of(team.member(name)));
        return CodeplugReader.read(TomlFile.read(name, text, "codeplug"), Path.of(name));
    }
}
